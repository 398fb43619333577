import type { FileFacts, FunctionFacts } from '../facts.ts';

export function emptyFacts(): FileFacts {
  return {
    declarations: [],
    references: [],
    includes: [],
    classes: [],
    functions: [emptyFunction('file', '', 0, 0)],
    namespaces: [],
    programs: [],
    checkedNames: [],
    guardedCalls: [],
    suppressions: [],
    signs: {
      shebang: false, usesThis: false, returnsValue: false, pluginHeader: false, hasMarkup: false, strayOutput: [], mustComeFirst: false,
    },
    hasSyntaxError: false,
  };
}

export function emptyFunction(kind: FunctionFacts['kind'], name: string, start: number, end: number): FunctionFacts {
  return {
    kind, name, start, end, isStatic: false, isGenerator: false, parameters: [], captures: [], bodyStart: 0,
    loads: false, loadsOthers: false, registersLoader: false, globalsUsed: [], globalsWritten: [],
  };
}

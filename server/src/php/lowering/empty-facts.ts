import type { FileFacts, FunctionFacts } from '../facts.ts';

/** For the lists that are replaced and never added to. Most are empty. */
export const NONE: readonly never[] = [];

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
    namedFiles: NONE,
    signs: {
      shebang: false, usesThis: false, returnsValue: false, pluginHeader: false, hasMarkup: false, strayOutput: [], mustComeFirst: false,
    },
    hasSyntaxError: false,
  };
}

export function emptyFunction(kind: FunctionFacts['kind'], name: string, start: number, end: number): FunctionFacts {
  return {
    kind, name, start, end, isStatic: false, isPrivate: false, isGenerator: false, parameters: [], captures: NONE, bodyStart: 0,
    loads: false, loadsOthers: false, registersLoader: false, globalsUsed: [], globalsWritten: [], firstRead: NONE,
  };
}

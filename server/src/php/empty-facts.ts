import type { FileFacts, FunctionFacts } from './facts.ts';

/** For the lists that are replaced and never added to. Most are empty. */
export const NONE: readonly never[] = [];

/** Every record names all its fields, here and where it is made, so that V8 gives those of one kind one shape. */
export function emptyFacts(): FileFacts {
  return {
    declarations: [],
    references: [],
    includes: [],
    classes: [],
    functions: [emptyFunction('file', '', 0, 0)],
    namespaces: [],
    programs: [],
    checkedNames: NONE,
    guardedCalls: [],
    suppressions: [],
    namedFiles: NONE,
    signs: {
      shebang: false, usesThis: false, returnsValue: false, pluginHeader: false, hasMarkup: false, strayOutput: [], mustComeFirst: false,
      firstStatement: undefined, firstSideEffect: undefined, accessGuard: undefined,
    },
    hasSyntaxError: false,
    skipped: undefined,
  };
}

export function emptyFunction(kind: FunctionFacts['kind'], name: string, start: number, end: number): FunctionFacts {
  return {
    kind, name, start, end, owner: undefined, isStatic: false, isPrivate: false, isGenerator: false, parameters: NONE, captures: NONE, bodyStart: 0,
    loads: false, loadsOthers: false, registersLoader: false, globalsUsed: NONE, globalsWritten: NONE, firstRead: NONE,
  };
}

import { remembered } from '../../host/lazy.ts';
import type { FunctionFacts } from '../../php/facts.ts';
import { perFile } from '../file-tables.ts';
import type { Surveyed } from '../surveyed.ts';

/** The globals that some function names, and those that one writes. */
export interface FunctionGlobals {
  used: ReadonlySet<string>;
  written: ReadonlySet<string>;
}

const known = new WeakMap<Surveyed, FunctionGlobals>();
const NONE: readonly FunctionFacts[] = [];

export function globalsOfFunctions(program: Surveyed): FunctionGlobals {
  return remembered(known, program, () => {
    const { workspace, survey } = program;
    const all = [...new Set([...workspace.files(), ...[...survey.graph.covered].filter((file) => survey.graph.includers(file).length > 0)])]
      .flatMap((file) => withGlobalsIn(workspace.facts(file)));
    return { used: new Set(all.flatMap(({ globalsUsed }) => globalsUsed)), written: new Set(all.flatMap(({ globalsWritten }) => globalsWritten)) };
  });
}

/** Each edit makes another program, and few of all functions have any. */
const withGlobalsIn = perFile(({ functions }) => {
  const some = functions.filter(({ globalsUsed, globalsWritten }) => globalsUsed.length + globalsWritten.length > 0);
  return some.length > 0 ? some : NONE;
});

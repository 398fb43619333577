import type { FileFacts, FunctionFacts } from '../../php/facts.ts';
import type { Surveyed } from '../surveyed.ts';

/** The globals that some function names, and those that one writes. */
export interface FunctionGlobals {
  used: ReadonlySet<string>;
  written: ReadonlySet<string>;
}

const known = new WeakMap<Surveyed, FunctionGlobals>();
const withGlobals = new WeakMap<FileFacts, readonly FunctionFacts[]>();
const NONE: readonly FunctionFacts[] = [];

export function globalsOfFunctions(program: Surveyed): FunctionGlobals {
  let found = known.get(program);
  if (found) return found;
  const { workspace, survey } = program;
  const all = [...new Set([...workspace.files(), ...[...survey.graph.covered].filter((file) => survey.graph.includers(file).length > 0)])]
    .flatMap((file) => withGlobalsIn(workspace.facts(file)));
  found = { used: new Set(all.flatMap(({ globalsUsed }) => globalsUsed)), written: new Set(all.flatMap(({ globalsWritten }) => globalsWritten)) };
  known.set(program, found);
  return found;
}

/** Each edit makes another program, and few of all functions have any. */
function withGlobalsIn(facts: FileFacts): readonly FunctionFacts[] {
  let found = withGlobals.get(facts);
  if (!found) {
    const some = facts.functions.filter(({ globalsUsed, globalsWritten }) => globalsUsed.length + globalsWritten.length > 0);
    withGlobals.set(facts, (found = some.length > 0 ? some : NONE));
  }
  return found;
}

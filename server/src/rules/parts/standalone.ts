import type { Expression } from '../../php/load-program.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { includesIn } from '../../program/conditions.ts';
import type { Program } from '../../program/program.ts';
import { loadsOf, type Route } from '../../program/traces.ts';
import { accessesOf, usageOf } from '../../runtime/scopes/usage.ts';
import type { Site } from '../../runtime/trace.ts';
import type { Location } from '../../workspace/location.ts';

/**
 * As `if (!isset($embedded)) include 'start.php'`: the include is for when the page runs by itself, and its includer has just said that it does not.
 * A walk takes that branch only because it cannot tell what other code has done to the variable since.
 */
export function isForStandaloneRun(program: Program, { file, site }: Site, route: Route): boolean {
  const at = loadsOf(route).findLast(({ trace }) => trace.file === file)?.at;
  // A walk that is sure of the include has seen the variable go.
  if (!at || route.load?.sure) return false;
  let isRuledOut = false;
  visitProgram(programToRead(program.workspace.facts(file), 0), (node) => {
    if (node.op !== 'if') return;
    const { test, isNegated } = bareTestOf(node.test);
    const [subject, ...others]: readonly Expression[] = test.op === 'isset' ? test.values : [];
    if (subject?.op !== 'variable' || others.length > 0 || !includesIn(isNegated ? node.then : node.otherwise).includes(site)) return;
    isRuledOut ||= isSetBefore(program, at, subject.name) && !isChangedIn(program, file, subject.name);
  });
  return isRuledOut;
}

/** The statements around the include, or above those, give the variable a literal that `isset` accepts, and the includer does nothing else to it. */
function isSetBefore({ workspace }: Program, at: Location, name: string): boolean {
  const facts = workspace.facts(at.file);
  const site = facts.includes.findIndex(({ path }) => path.start === at.start);
  const within = facts.includes[site]?.within;
  if (within === undefined) return false;
  const usage = usageOf(facts, within);
  if (!usage.includes.find((include) => include.site === site)?.settled.has(name)) return false;
  let literals = 0;
  visitProgram(programToRead(facts, within), (node) => {
    if (node.op === 'assign' && node.target.op === 'variable' && node.target.name === name && node.value.op === 'literal' && node.value.value !== null) literals++;
  });
  return literals === accessesOf(usage, name).filter(({ kind }) => kind !== 'read' && kind !== 'test').length;
}

function isChangedIn({ workspace }: Program, file: string, name: string): boolean {
  return accessesOf(usageOf(workspace.facts(file), 0), name).some(({ kind }) => kind !== 'read' && kind !== 'test');
}

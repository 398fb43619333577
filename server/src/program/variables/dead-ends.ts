import type { Statement } from '../../php/load-program.ts';
import { calledBy } from '../../php/name-scope.ts';
import { namesTried } from '../../php/names.ts';
import { programOf } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Site } from '../../runtime/trace.ts';
import type { Location } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Other functions with an early `return`, such as a login check, mostly take it. */
const MEANT_TO_LEAVE = /redirect|exit|die|abort|error|fatal/i;

/**
 * Whether an assignment stands in a branch that leaves before the include, by calling a function that ends in `exit`, as a redirect does.
 * A walk goes on after such a call if it does not follow it, or if a hook may make it return.
 */
export function isSetInDeadEnd(workspace: Workspace, set: Location, { file, site }: Site): boolean {
  const facts = workspace.facts(file);
  const include = facts.includes[site];
  if (set.file !== file || !include) return false;
  const exits = (statement: Statement): boolean => {
    const callee = statement.op === 'expression' ? calledBy(statement.value, facts.references) : undefined;
    return callee !== undefined && set.start < callee.start && callee.start < include.start && namesTried(callee).some((name) => endsInExit(workspace, name));
  };
  let isDeadEnd = false;
  visitProgram(programOf(facts, include.within), (node) => {
    const branches = node.op === 'if' ? [node.then, node.otherwise] : node.op === 'switch' ? node.cases.map(({ body }) => body) : [];
    for (const branch of branches.filter((statements) => statements.some(exits))) {
      visitProgram(branch, (inner) => (isDeadEnd ||= inner.op === 'variable' && inner.start === set.start));
    }
  });
  return isDeadEnd;
}

function endsInExit(workspace: Workspace, name: string): boolean {
  const declared = workspace.declarationsOf('function', name);
  return declared.length > 0 && declared.every(({ file, declaration: { definition } }) => {
    const body = definition === undefined ? [] : programOf(workspace.facts(file), definition);
    const last = body.at(-1);
    let mayReturn = false;
    visitProgram(body, ({ op }) => (mayReturn ||= op === 'return'));
    return last?.op === 'expression' && last.value.op === 'exit' && (!mayReturn || MEANT_TO_LEAVE.test(name));
  });
}

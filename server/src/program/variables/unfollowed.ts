import type { FileFacts } from '../../php/facts.ts';
import { namesTried } from '../../php/names.ts';
import type { Access, Usage } from '../../runtime/scopes/access.ts';
import type { Unset } from '../../runtime/scopes/events.ts';
import { accessesOf, mayWrite, usageOf } from '../../runtime/scopes/usage.ts';
import { locate } from '../../workspace/location.ts';
import type { Program } from '../program.ts';
import type { Route } from '../traces.ts';
import { globalsOf } from './globals.ts';

/** The reads that find nothing in the file's functions, as their text tells. A large program has most of them left out of its walks. */
export function* unsetInFunctions(program: Program, file: string): Generator<{ event: Unset; route: Route }> {
  const { workspace, survey } = program;
  const facts = workspace.facts(file);
  if (facts.functions.length < 2 || facts.hasSyntaxError || !survey.graph.covered.has(file)) return;
  const globals = globalsOf(program);
  for (const [within, code] of facts.functions.entries()) {
    if (code.bodyStart === 0) continue;
    const holder = { by: 'function', file, within } as const;
    const unset = (access: Access): Unset => ({ kind: 'unset', ...locate(file, access), name: access.name, within, holder });
    for (const name of code.globalsUsed) {
      const found = globals.onlyTrapped(file, name);
      const [bind, read] = found ? accessesOf(usageOf(facts, within), name) : [];
      if (!found || bind?.kind !== 'bind' || !read || !isRead(program, facts, read)) continue;
      yield { event: { ...unset(read), imported: locate(file, bind), trap: found.trap }, route: { walk: found.walk } };
    }
    for (const name of code.firstRead) {
      const [found] = globals.settersBeside(file, name);
      const read = found && firstRead(program, facts, usageOf(facts, within), name);
      if (found && read) yield { event: { ...unset(read), global: [found.set] }, route: { walk: found.walk } };
    }
  }
}

function firstRead(program: Program, facts: FileFacts, usage: Usage, name: string): Access | undefined {
  const [first] = accessesOf(usage, name);
  if (!first || usage.isDynamic || usage.includes.some(({ step }) => step < first.step || first.loop !== undefined)) return undefined;
  return isRead(program, facts, first) ? first : undefined;
}

function isRead({ workspace }: Program, facts: FileFacts, { kind, argument, isDead }: Access): boolean {
  if (isDead) return false;
  const reference = argument && facts.references[argument.callee];
  if (kind !== 'pass' || !argument || !reference) return kind === 'read';
  const callees = namesTried(reference).flatMap((name) => workspace.declarationsOf('function', name))
    .map(({ file, declaration }) => workspace.facts(file).functions[declaration.definition ?? -1]);
  return callees.length > 0 && callees.every((callee) => callee && !(callee.parameters[argument.position] ?? callee.parameters.at(-1))?.byReference);
}

/** A later round of a loop may find what an earlier one has set. */
export function isSetInLoop(usage: Usage, read: Access): boolean {
  const isSetter = (access: Access): boolean => access.loop === read.loop && (mayWrite(access) || (access.kind === 'pass' && !access.argument));
  return read.loop !== undefined && read.isConditional && accessesOf(usage, read.name).some(isSetter);
}

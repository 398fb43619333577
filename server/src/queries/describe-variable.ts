import type { Program } from '../program/program.ts';
import { loadsOf } from '../program/traces.ts';
import { globalsOf } from '../program/variables/globals.ts';
import { isLeftSet, leaksOf } from '../program/variables/leaks.ts';
import { type Code, pinpoint, type Source, Sources } from '../program/variables/sources.ts';
import type { Access } from '../runtime/scopes/access.ts';
import { accessesOf, looksAtValue, usageOf } from '../runtime/scopes/usage.ts';
import type { Description, IncludedVariables } from './answers.ts';

/** The variable at an offset, if another file sets it. */
export function describeVariable(program: Program, file: string, offset: number): Description | undefined {
  const facts = program.workspace.facts(file);
  // An arrow function's variables count among those of the code around it.
  const within = Math.max(0, facts.functions.findLastIndex(({ bodyStart, end }) => bodyStart > 0 && offset >= bodyStart && offset < end));
  const accesses = [...usageOf(facts, within).variables.values()].flat().filter(({ start, end }) => offset >= start && offset <= end);
  const [access, span] = accesses.flatMap((candidate) => {
    const exact = pinpoint(program, { file, start: candidate.start, end: candidate.end }, candidate.name);
    return exact && offset >= exact.start && offset <= exact.end && looksAtValue(candidate) ? [[candidate, exact] as const] : [];
  })[0] ?? [];
  if (!access || !span) return undefined;
  const sources = sourcesOf(program, { file, within }, access);
  const assignments = [...new Map(sources.toReversed().map((source) => [`${source.location.start} ${source.location.file}`, source])).values()].reverse();
  const crosses = assignments.some(({ location }) => location.file !== file);
  return crosses ? { start: span.start, end: span.end, about: 'variable', name: access.name, assignments } : undefined;
}

/** What the files read of their includer's variables, and what they leave to it, with the files that they include in turn. */
export function includedVariables(program: Program, files: readonly string[]): IncludedVariables {
  const found = { needs: new Set<string>(), sets: new Set<string>(), leaks: new Set<string>() };
  const seen = new Set<string>();
  const enter = (file: string, isSupplied: (name: string) => boolean): void => {
    if (seen.has(file) || !program.workspace.isOwn(file)) return;
    seen.add(file);
    const usage = usageOf(program.workspace.facts(file), 0);
    const leaks = leaksOf(program, file).map(({ name }) => name);
    const firstAccesses = [...usage.variables.values()].flatMap((accesses) => accesses.slice(0, 1));
    for (const next of [...firstAccesses, ...usage.includes].sort((a, b) => a.step - b.step)) {
      if ('site' in next) {
        for (const target of program.includeTargets(file, next.site)) enter(target, (name) => next.settled.has(name) || isSupplied(name));
        continue;
      }
      const { name, kind } = next;
      if ((kind === 'read' || kind === 'pass') && !isSupplied(name) && !found.sets.has(name)) found.needs.add(name);
      if (isLeftSet(usage, name)) found[leaks.includes(name) ? 'leaks' : 'sets'].add(name);
    }
  };
  for (const file of files) enter(file, () => false);
  return { needs: [...found.needs], sets: [...found.sets], leaks: [...found.leaks] };
}

function sourcesOf(program: Program, code: Code, access: Access): Source[] {
  const { name } = access;
  const isImported = code.within > 0 && program.workspace.facts(code.file).functions[code.within]?.globalsUsed.includes(name)
    && accessesOf(usageOf(program.workspace.facts(code.file), code.within), name)[0]?.kind === 'bind';
  if (isImported) return globalsOf(program).settersBeside(code.file, name).map(({ set }) => ({ location: set, through: [] }));
  const written = new Sources(program, name).reaching(code, access).map(({ location, through }) => (
    { location: pinpoint(program, location, name) ?? location, through }));
  const seen = program.happenings.in(code.file, 'crossing').filter(({ event }) => event.start === access.start && event.name === name);
  return [...written, ...seen.flatMap(({ event: { origins, holder }, route }) => origins.map((origin) => {
    // What a function extracts comes from its call.
    const location = pinpoint(program, origin, name) ?? (holder?.at && pinpoint(program, holder.at, name)) ?? origin;
    const includes = loadsOf(route).flatMap(({ at }) => at ?? []);
    return { location, through: includes.slice(Math.max(0, includes.findLastIndex(({ file }) => file === origin.file))) };
  }))];
}

import { remembered } from '../../host/lazy.ts';
import type { FileFacts, Reference } from '../../php/facts.ts';
import { unpackProgram } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { accessesOf, usageOf } from '../../runtime/scopes/usage.ts';
import type { Program } from '../program.ts';
import type { Verdict } from '../verdict.ts';

/** The names and variables that a file uses more often since an edit. */
export interface Uses {
  /** Where those names stand that the project has, but may not have loaded by then. */
  names: readonly number[];
  hasVariables: boolean;
  /** Where a name or a variable stands that the file did not have at all, so that an older finding there is about another. */
  renamed: readonly number[];
  /** Only a run of the file's top level tells about them. */
  needRun: boolean;
}

export const NO_USES: Uses = { names: [], hasVariables: false, renamed: [], needRun: false };

/** The early rules tell of all others. */
const AT_HAND: readonly Verdict['is'][] = ['autoloaded', 'included'];
const OUT_OF_REACH: readonly Verdict['is'][] = ['unloaded', 'lucky', 'miscased'];

type Counts = ReadonlyMap<string, number>;
type FileCounts = Record<'names' | 'variables', Counts>;

const counted = new WeakMap<FileFacts, FileCounts>();

/** @param program has the file's present text */
export function usesSince(program: Program, file: string, before: FileFacts): Uses {
  const facts = program.workspace.facts(file);
  // A script calls its own functions before it ends, and a library's are called after.
  const isRun = (within: number): boolean => within === 0 || program.survey.isEntryPoint(file);
  const [old, fresh] = [countsOf(before), countsOf(facts)];
  const [names, variables] = [growth(old.names, fresh.names), growth(old.variables, fresh.variables)];
  const used = facts.references.filter((reference) => names.has(keyOf(reference)));
  const open = used.filter((reference) => {
    const { is } = program.names.ofReference(file, reference);
    return OUT_OF_REACH.includes(is) || (isRun(reference.within) && AT_HAND.includes(is));
  });
  const atTop = topVariablesOf(facts);
  const read = facts.functions.flatMap((code, within) => (within === 0 ? [...atTop] : [...code.firstRead, ...code.globalsUsed])
    .filter((name) => variables.has(variableKey(name, within))).map((name) => ({ name, within })));
  const isWalked = program.survey.graph.covered.has(file);
  return {
    names: open.map(({ start }) => start),
    hasVariables: isWalked && read.length > 0,
    renamed: [
      ...used.filter((reference) => names.get(keyOf(reference)) === 0),
      ...read.flatMap(({ name, within }) => (isWalked && variables.get(variableKey(name, within)) === 0 ? accessesOf(usageOf(facts, within), name) : [])),
    ].map(({ start }) => start),
    needRun: open.some(({ within }) => isRun(within)) || (isWalked && read.some(({ name, within }) => isRun(within) || atTop.has(name))),
  };
}

/** Whether a literal has changed or gone, or has come in other code than that with the new names. */
export function changesLiterals(before: FileFacts, after: FileFacts, { names }: Uses): boolean {
  const users = new Set(after.references.filter(({ start }) => names.includes(start)).map(({ within }) => within));
  const [old, fresh] = [tally(literalsIn(before).flat()), literalsIn(after)];
  const lost = growth(tally(fresh.flat()), old);
  const gained = growth(old, tally(fresh.filter((_, within) => !users.has(within)).flat()));
  return lost.size + gained.size > 0;
}

/** By function. */
function literalsIn(facts: FileFacts): string[][] {
  return Array.from(facts.functions, (_, within) => {
    const literals: string[] = [];
    visitProgram(unpackProgram(facts, within), (node) => node.op === 'literal' && literals.push(String(node.value)));
    return literals;
  });
}

/** For each key that the file has more often, how often it had it. */
function growth(old: Counts, fresh: Counts): Counts {
  return new Map([...fresh].filter(([key, count]) => count > (old.get(key) ?? 0)).map(([key]) => [key, old.get(key) ?? 0]));
}

/** The same earlier facts are held against each key stroke. */
function countsOf(facts: FileFacts): FileCounts {
  return remembered(counted, facts, () => ({ names: tally(facts.references.map(keyOf)), variables: tally(variablesIn(facts)) }));
}

function tally(keys: readonly string[]): Counts {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function keyOf({ kind, name }: Reference): string {
  return `${kind} ${name}`;
}

/** Each access at the top level, and for each function what it may take from outside. */
function variablesIn(facts: FileFacts): string[] {
  const atTop = [...topVariablesOf(facts)].flatMap((name) => accessesOf(usageOf(facts, 0), name).map(() => variableKey(name, 0)));
  return [...atTop, ...facts.functions.slice(1).flatMap(({ firstRead, globalsUsed }) => [...firstRead, ...globalsUsed].map((name) => variableKey(name, 1)))];
}

/** Reading a program leaves a mark, by which the last walks could no longer be kept. So a file without statements is left alone. */
function topVariablesOf(facts: FileFacts): ReadonlySet<string> {
  return new Set(facts.signs.firstStatement ? usageOf(facts, 0).variables.keys() : []);
}

function variableKey(name: string, within: number): string {
  return within === 0 ? name : `$${name}`;
}

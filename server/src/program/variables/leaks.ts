import { append } from '../../host/lists.ts';
import type { Access, Usage } from '../../runtime/scopes/access.ts';
import { accessesOf, looksAtValue, mayWrite, scratchOf, usageOf } from '../../runtime/scopes/usage.ts';
import type { Site } from '../../runtime/trace.ts';
import type { Program } from '../program.ts';
import { filesOf } from '../traces.ts';
import { globalsOf } from './globals.ts';
import { laterReadsOf } from './later-reads.ts';

/** A file that leaves more is the body of a page or a task, and is meant to have the scope to itself. */
const MOST_STRAYS = 6;

/** The first assignment of each scratch variable that the file leaves to its includers, and that no other code reads. */
export function leaksOf(program: Program, file: string): readonly Access[] {
  let last = lastLeaks.get(program);
  if (last?.file !== file) lastLeaks.set(program, (last = { file, leaks: findLeaks(program, file) }));
  return last.leaks;
}

/** The fix for each of a file's variables asks again. */
const lastLeaks = new WeakMap<Program, { file: string; leaks: readonly Access[] }>();

function findLeaks(program: Program, file: string): Access[] {
  const facts = program.workspace.facts(file);
  if (!facts.signs.firstStatement || facts.hasSyntaxError || !inheritorOf(program, file)) return [];
  const usage = usageOf(facts, 0);
  if (usage.exits || usage.isDynamic || isPage(program, file)) return [];
  const leaks = [...usage.variables.keys()].flatMap((name) => {
    const scratch = isLeftSet(usage, name) ? scratchOf(facts, name) : undefined;
    return scratch && !isReadElsewhere(program, file, name) ? [scratch] : [];
  });
  return leaks.length > MOST_STRAYS ? [] : leaks;
}

/** It sets the application up as an entry point does, and prints. Whatever includes it hands the request over. */
function isPage(program: Program, file: string): boolean {
  const { signs, includes } = program.workspace.facts(file);
  const isBootstrap = (target: string): boolean => program.includers(target).some((site) => program.survey.isEntryPoint(site.file));
  const first = includes.findIndex(({ within }) => within === 0);
  return signs.hasMarkup && includes[first]?.keyword.endsWith('_once') === true && program.includeTargets(file, first).some(isBootstrap);
}

export function isLeftSet(usage: Usage, name: string): boolean {
  const last = accessesOf(usage, name).findLast((access) => access.kind === 'unset' || mayWrite(access));
  return last !== undefined && mayWrite(last);
}

/** An include of the file whose scope lives on: the global one, or that of a function which goes on to work with variables. */
export function inheritorOf(program: Program, file: string, seen = new Set<string>()): Site | undefined {
  seen.add(file);
  return program.includers(file).find(({ file: includer, site }) => {
    const facts = program.workspace.facts(includer);
    const within = facts.includes[site]?.within;
    if (within === undefined || seen.has(includer)) return false;
    if (within === 0) return program.survey.isEntryPoint(includer) || inheritorOf(program, includer, seen) !== undefined;
    const { variables, includes } = usageOf(facts, within);
    const step = includes.find((include) => include.site === site && !include.isConditional)?.step ?? Infinity;
    return [...variables.values()].some((accesses) => accesses.some((access) => access.step > step && access.since < step && access.kind === 'read'));
  });
}

function isReadElsewhere(program: Program, file: string, name: string): boolean {
  const { survey } = program;
  if (globalsOf(program).isImported(name) || laterReadsOf(program).has(file, name)) return true;
  const { expecting, taken } = readersOf(program);
  if (taken.has(`${name} ${file}`)) return true;
  // A file that only other entry points load cannot meet this one's variables.
  const isApart = (reader: string): boolean => {
    const walks = survey.walks.filter((walk) => filesOf(walk).has(reader));
    return walks.length > 0 && walks.every((walk) => walk.start.mode === 'closed' && !filesOf(walk).has(file))
      && survey.graph.possibleIncluders(reader, 'narrow').length === 0;
  };
  return expecting.get(name)?.some((reader) => reader !== file && !isApart(reader)) ?? false;
}

interface Readers {
  /** By name, the files whose top level looks at a variable that it has not set. */
  expecting: Map<string, string[]>;
  /** The name and the file of each assignment that a walk has seen another file read, or look for. */
  taken: Set<string>;
}

const readers = new WeakMap<Program, Readers>();

/** The walks have unpacked all of these programs already. */
function readersOf(program: Program): Readers {
  let found = readers.get(program);
  if (found) return found;
  const { workspace, happenings } = program;
  readers.set(program, (found = { expecting: new Map(), taken: new Set() }));
  for (const file of workspace.files()) {
    const facts = workspace.facts(file);
    for (const [name, accesses] of facts.signs.firstStatement ? usageOf(facts, 0).variables : []) {
      if (accesses.some((access) => access.since < 0 && looksAtValue(access))) append(found.expecting, name, file);
    }
  }
  for (const { event } of happenings.all('crossing')) {
    for (const { file } of event.origins) if (file !== event.file) found.taken.add(`${event.name} ${file}`);
  }
  for (const { event } of happenings.all('unset')) for (const { file } of event.global ?? []) found.taken.add(`${event.name} ${file}`);
  return found;
}

import { remembered } from '../../host/lazy.ts';
import type { FileFacts } from '../../php/facts.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { includesIn, isFileTest, referencesIn } from '../../program/conditions.ts';
import { callsOf, perFile, usesByName } from '../../program/file-tables.ts';
import type { Program } from '../../program/program.ts';
import type { Misspelt, Site } from '../../runtime/trace.ts';
import { includeAt } from './evidence.ts';

const fallbacksIn = perFile(() => new Map<number, ReadonlySet<number>>());

/** The include stands in a `try` whose `catch` includes something else, and its failure is one that the code can catch. */
export function isCaughtByAnother(program: Program, where: Site): boolean {
  const { workspace } = program;
  const facts = workspace.facts(where.file);
  const { start, within, keyword } = includeAt(program, where);
  if (facts.includes.length < 2 || !sitesWithFallback(facts, within).has(where.site)) return false;
  // The handler may be set anywhere in the file.
  workspace.readings?.noteText(where.file);
  const catchesErrors = ['Throwable', 'Error'].some((name) => usesByName(facts).get(name)?.some((use) => use.use === 'catch' && use.within === within && use.start > start));
  return (catchesErrors && keyword.startsWith('require')) || callsOf(facts, 'set_error_handler').some((call) => call.start < start);
}

/** A file may have thousands of missing includes. */
function sitesWithFallback(facts: FileFacts, within: number): ReadonlySet<number> {
  return remembered(fallbacksIn(facts), within, () => {
    const sites = new Set<number>();
    visitProgram(programToRead(facts, within), (node) => {
      if (node.op === 'try' && node.catches.some(({ body }) => includesIn(body).length > 0)) for (const site of includesIn(node.body)) sites.add(site);
    });
    return sites;
  });
}

/** The miscased path is tested first, and where the test fails the same function goes on to the file's real spelling. */
export function isRespeltBelow(program: Program, event: Misspelt): boolean {
  const { file, target } = event;
  const { within } = includeAt(program, event);
  const isRight = (site: number): boolean => !program.happenings.in(file, 'misspelt').some(({ event: other }) => other.site === site && other.target === target);
  const later = program.includers(target).filter((other) => other.file === file && other.site > event.site && includeAt(program, other).within === within);
  return later.some(({ site }) => isRight(site)) && isBehindFileTest(program.workspace.facts(file), within, event.site);
}

function isBehindFileTest(facts: FileFacts, within: number, site: number): boolean {
  let isTested = false;
  visitProgram(programToRead(facts, within), (node) => {
    isTested ||= node.op === 'if' && referencesIn(facts, [node.test]).some(isFileTest) && includesIn(node.then).includes(site);
  });
  return isTested;
}

import { Composers } from '../loaders/composer/composers.ts';
import type { Declaration } from '../php/facts.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import { type Shift, shiftBetween } from '../php/shift.ts';
import { SAMPLE } from '../rules/parts/loader-faults.ts';
import { FactCache } from '../workspace/fact-cache.ts';
import type { Location } from '../workspace/location.ts';
import { Workspace, type WorkspaceOptions } from '../workspace/workspace.ts';
import type { Diagnostic } from './answers.ts';
import { looseDeclarations, looseIn } from './carry/declarations.ts';
import type { Change, Learnt, Objection } from './carry/learnt.ts';
import { lookUp } from './carry/roll.ts';
import { seenIn } from './carry/seen.ts';
import { tablesWith } from './carry/tables.ts';
import { newNamesIn } from './carry/verdicts.ts';

type Kept = Pick<Diagnostic, 'location' | 'related' | 'message'> & { fixes: readonly { title: string }[] };

/** Of functions and declarations. With more, a run that was far from strained might no longer be. */
const MOST_ADDED = 50;

/**
 * An earlier analysis's findings at their new places, if a new one would find the same. Otherwise the first reason why it might not.
 * What it has seen of a changed file must still be there, and the rest must be of no concern to it: docs/architecture.md has the argument.
 */
export async function carryOver<T extends Kept>(
  options: WorkspaceOptions & { cacheFolder: string }, learnt: Learnt, changed: readonly string[], findings: readonly T[],
): Promise<T[] | string> {
  const workspace = new Workspace(options);
  const composers = new Composers(workspace);
  const cached = await new FactCache(options.cacheFolder, options.roots).load(changed);
  const searches = learnt.searches.map(([source, flags]) => new RegExp(source, flags));
  const changes: Change[] = [];
  for (const file of changed) {
    const known = lookUp(learnt.files, file);
    if (!known) return 'the text of the file was read';
    const [, digest, before] = cached.get(file) ?? [];
    const text = workspace.text(file);
    if (!before || digest !== known.digest) return 'the earlier facts are gone';
    if (text === undefined || workspace.encoding(file) !== known.encoding) return 'the encoding is another';
    if (searches.some((pattern) => pattern.test(text))) return 'a search of the texts would find the file';
    const isInvolved = findings.some((finding) => involves(finding, file, workspace.relative(file)));
    changes.push({ file, before, after: workspace.facts(file), known, learnt, isInvolved, others: changed.length - 1, workspace, composers });
  }
  const loose = new Map(changes.map((change) => [change, looseIn(change.before, change.after)]));
  const shifts = new Map<string, Shift>();
  for (const [change, declarations] of loose) {
    const objection = looseDeclarations(change, declarations) ?? tablesWith(change) ?? newNamesIn(change);
    if (objection !== undefined) return objection;
    const [before, after] = [seenIn(change, change.before, declarations), seenIn(change, change.after, declarations)];
    const shift = shiftBetween(before, after);
    if (!shift) return `the analysis has seen other ${Object.keys(before).find((part) => !shiftBetween(before[part], after[part])) ?? 'places'}`;
    shifts.set(change.file, shift);
  }
  const moved = findings.map((finding) => move(finding, shifts));
  return together(learnt, loose) ?? (moved.every((finding) => finding !== undefined) ? moved : 'the place of a finding is gone');
}

function involves({ location, related, message, fixes }: Kept, file: string, path: string): boolean {
  return location.file === file || related.some((other) => other.location.file === file)
    || message.includes(path) || fixes.some(({ title }) => title.includes(path));
}

/** Each change was judged as if it were the only one. */
function together(learnt: Learnt, loose: ReadonlyMap<Change, readonly Declaration[]>): Objection {
  const sum = (count: (change: Change) => number): number => [...loose.keys()].reduce((total, change) => total + count(change), 0);
  const added = sum(({ before, after }) => Math.max(0, after.functions.length - before.functions.length));
  if (added + [...loose.values()].flat().length > MOST_ADDED) return 'too much has come or gone';
  const classesIn = ({ declarations }: Change['after']): number => new Set(declarations.filter(({ kind }) => kind === 'class').map(({ name }) => name)).size;
  const classCount = learnt.classCount + sum(({ before, after }) => classesIn(after) - classesIn(before));
  if (learnt.hasOwnLoaders && Math.ceil(classCount / SAMPLE) !== Math.ceil(learnt.classCount / SAMPLE)) return 'the loaders would be tried on other classes';
  for (const [change, declarations] of loose) {
    const names = new Set(declarations.map(({ name }) => lowerCase(name)));
    const meets = ({ after }: Change): boolean =>
      [...after.references.flatMap(namesTried), ...after.declarations.map(({ name }) => name)].some((name) => names.has(lowerCase(name)));
    const isLost = change.after.references.flatMap(namesTried).some((name) => names.has(lowerCase(name))
      && !change.after.declarations.some((own) => lowerCase(own.name) === lowerCase(name)));
    if (isLost || [...loose.keys()].some((other) => other !== change && meets(other))) return 'one change uses a name that another brings or takes';
  }
  return undefined;
}

function move<T extends Kept>(finding: T, shifts: ReadonlyMap<string, Shift>): T | undefined {
  const locate = ({ file, start, end }: Location): Location | undefined => {
    const shift = shifts.get(file);
    const [from, to] = shift ? [shift.get(start), shift.get(end)] : [start, end];
    return from === undefined || to === undefined ? undefined : { file, start: from, end: to };
  };
  const location = locate(finding.location);
  const related = finding.related.map((other) => ({ ...other, location: locate(other.location) }));
  return location && related.every((other) => other.location) ? { ...finding, location, related } : undefined;
}

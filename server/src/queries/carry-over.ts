import type { FileFacts } from '../php/facts.ts';
import { type Shift, shiftBetween } from '../php/shift.ts';
import { followingOf } from '../program/edits.ts';
import { FactCache } from '../workspace/fact-cache.ts';
import type { Location } from '../workspace/location.ts';
import type { Learnt } from '../workspace/readings.ts';
import { Workspace, type WorkspaceOptions } from '../workspace/workspace.ts';
import type { Diagnostic } from './answers.ts';

type Placed = Pick<Diagnostic, 'location' | 'related'>;

/**
 * An earlier analysis's findings at their new places, if it would learn the same from the changed files as it did before.
 * That holds for comments and layout, and for code in functions that it never ran, as long as the same names are used.
 */
export async function carryOver<T extends Placed>(
  options: WorkspaceOptions & { cacheFolder: string }, learnt: Learnt, changed: readonly string[], findings: readonly T[],
): Promise<T[] | undefined> {
  const readings = learnt.files.filter(([file]) => changed.includes(file));
  if (readings.length < changed.length) return undefined;
  const workspace = new Workspace(options);
  const cached = await new FactCache(options.cacheFolder, options.roots).load(changed);
  const searches = learnt.searches.map(([source, flags]) => new RegExp(source, flags));
  const shifts = new Map<string, Shift>();
  for (const [file, digest, encoding, functions] of readings) {
    const [, cachedDigest, before] = cached.get(file) ?? [];
    const text = workspace.text(file);
    if (!before || cachedDigest !== digest || text === undefined || searches.some((pattern) => pattern.test(text))) return undefined;
    const shift = shiftOf(before, workspace.facts(file), functions);
    if (!shift || workspace.encoding(file) !== encoding) return undefined;
    shifts.set(file, shift);
  }
  const moved = findings.map((finding) => move(finding, shifts));
  return moved.every((finding) => finding !== undefined) ? moved : undefined;
}

function shiftOf(before: FileFacts, after: FileFacts, functions: readonly number[]): Shift | undefined {
  return followingOf(before) === followingOf(after) ? shiftBetween(before, after, functions) : undefined;
}

function move<T extends Placed>(finding: T, shifts: ReadonlyMap<string, Shift>): T | undefined {
  const locate = ({ file, start, end }: Location): Location | undefined => {
    const shift = shifts.get(file);
    const [from, to] = shift ? [shift.get(start), shift.get(end)] : [start, end];
    return from === undefined || to === undefined ? undefined : { file, start: from, end: to };
  };
  const location = locate(finding.location);
  const related = finding.related.map((other) => ({ ...other, location: locate(other.location) }));
  return location && related.every((other) => other.location) ? { ...finding, location, related } : undefined;
}

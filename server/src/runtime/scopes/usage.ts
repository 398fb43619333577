import type { FileFacts } from '../../php/facts.ts';
import { programToRead } from '../../php/packing.ts';
import type { Access, Usage } from './access.ts';
import { UsageReader } from './usage-reader.ts';

const usages = new WeakMap<FileFacts, Map<number, Usage>>();

/** @param within an index into the file's functions */
export function usageOf(facts: FileFacts, within: number): Usage {
  let ofFile = usages.get(facts);
  if (!ofFile) usages.set(facts, (ofFile = new Map()));
  let usage = ofFile.get(within);
  if (!usage) ofFile.set(within, (usage = new UsageReader(facts, within).read(programToRead(facts, within))));
  return usage;
}

export function accessesOf(usage: Usage, name: string): readonly Access[] {
  return usage.variables.get(name) ?? [];
}

/** It depends on the value that the variable has. */
export function looksAtValue({ kind }: Access): boolean {
  return kind !== 'assign' && kind !== 'unset';
}

export function mayWrite({ kind }: Access): boolean {
  return kind === 'assign' || kind === 'change';
}

/**
 * The first assignment of a variable that the file assigns and then uses for its own work. A file that looks at the value
 * which it was given changes that on purpose.
 */
export function scratchOf(facts: FileFacts, name: string): Access | undefined {
  const usage = usageOf(facts, 0);
  const accesses = accessesOf(usage, name);
  if (accesses.some((access) => access.kind === 'bind' || (access.since < 0 && looksAtValue(access)))) return undefined;
  const isUsed = usage.loopVariables.has(name) || accesses.some((access) => access.isWork && looksAtValue(access));
  return isUsed ? accesses.find(({ kind }) => kind === 'assign') : undefined;
}

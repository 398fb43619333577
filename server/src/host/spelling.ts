import type { Entry, Host } from './host.ts';
import { basename, child, dirname } from './paths.ts';

const byLowerCase = new WeakMap<readonly Entry[], Map<string, string[]>>();

/** `Host.spelledOnDisk` from a host's listings. Where `Lib/` and `lib/` both exist, both are tried, the exact one first. */
export function spellOnDisk(host: Pick<Host, 'kind' | 'list'>, path: string): string | undefined {
  if (host.kind(path)) return path;
  const steps = [path];
  for (let above = dirname(path); above !== steps.at(-1); above = dirname(above)) steps.push(above);
  const root = steps.pop();
  if (root === undefined || !host.kind(root)) return undefined;
  let candidates = [root];
  for (const step of steps.reverse()) {
    const name = basename(step);
    const only = candidates[0] ?? '';
    // The usual step, which needs no new path.
    const known = candidates.length === 1 && step.startsWith(only) ? spellings(host.list(only), name) : undefined;
    if (known?.length === 0 && !host.kind(child(only, name))) return undefined;
    if (known?.length === 1 && known[0] === name) {
      candidates = [step];
      continue;
    }
    candidates = candidates.flatMap((folder) => {
      const others = spellings(host.list(folder), name).filter((other) => other !== name);
      return (host.kind(child(folder, name)) ? [name, ...others] : others).map((spelling) => child(folder, spelling));
    }).slice(0, 16);
    if (candidates.length === 0) break;
  }
  return candidates[0];
}

function spellings(entries: readonly Entry[], name: string): readonly string[] {
  let index = byLowerCase.get(entries);
  if (!index) {
    byLowerCase.set(entries, (index = new Map()));
    for (const entry of entries) {
      const key = entry.name.toLowerCase();
      index.set(key, [...index.get(key) ?? [], entry.name]);
    }
  }
  return index.get(name.toLowerCase()) ?? [];
}

import type { Package } from '../../workspace/installed.ts';

/** Dependencies before their dependents: a package weighs less for each one that requires it, and for what requires those. */
export function inDependencyOrder(packages: readonly Package[]): Package[] {
  const users = new Map<string, string[]>();
  for (const { name, requires } of packages) for (const required of requires) users.set(required, [...users.get(required) ?? [], name]);
  const weights = new Map<string, number>();
  const weigh = (name: string): number => {
    const known = weights.get(name);
    if (known !== undefined) return known;
    // A cycle counts as nothing.
    weights.set(name, 0);
    const weight = (users.get(name) ?? []).reduce((sum, user) => sum - 1 + weigh(user), 0);
    weights.set(name, weight);
    return weight;
  };
  return packages.map((installed) => ({ installed, weight: weigh(installed.name) }))
    .sort((a, b) => a.weight - b.weight || compareNaturally(a.installed.name, b.installed.name))
    .map(({ installed }) => installed);
}

/** As PHP's `strnatcasecmp`: runs of digits by value, all else by character code in upper case. */
function compareNaturally(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.toUpperCase().replace(/\d+/g, (digits) => digits.padStart(12, '0')));
  return left === right ? 0 : String(left) < String(right) ? -1 : 1;
}

import type { Host } from '../../host/host.ts';
import { child, dirname } from '../../host/paths.ts';
import { namespaceOf, shortName } from '../../php/names.ts';
import { stemFor } from '../psr.ts';
import { isPsr, type PsrRule } from './autoload-rule.ts';
import type { RuleSet } from './rule-set.ts';

/**
 * Whether only the root can declare the name.
 * @param absent the packages that are not there to be asked
 * @param awaited the prefixes that those, and the packages that they need, are known to have
 */
export function isOwnName(
  host: Host, rules: RuleSet, name: string, rootName: string | undefined, absent: readonly string[], awaited: () => readonly string[],
): boolean {
  const own = rules.root.filter(isPsr).filter(({ prefix }) => prefix !== '' && name.startsWith(prefix));
  const longest = Math.max(0, ...own.map(({ prefix }) => prefix.length));
  if (longest === 0 || rules.all.some((rule) => rule.package && rule.prefix.length > longest && name.startsWith(rule.prefix))) return false;
  if (absent.length > 0 && awaited().some((prefix) => prefix.length > longest && name.startsWith(prefix))) return false;
  // Packages of one family share their namespace, as `symfony/*` do.
  const family = squash(name.split(/[\\_]/)[0] ?? '');
  const isBorrowed = rootName !== undefined && !squash(rootName).includes(family);
  if (isBorrowed && absent.some((other) => [`${family}/`, `${family}php/`].includes(squash(vendorOf(other))))) return false;
  // A rule for a part of a package's namespace overrides some of its classes, and Composer goes on to the package for the others.
  if (isBorrowed && absent.length > 0 && awaited().some((prefix) => prefix !== '' && prefix.length < longest && name.startsWith(prefix))) return false;
  const kin = absent.filter((other) => squash(other).includes(family) || vendorOf(other) === vendorOf(rootName ?? ''));
  return kin.length === 0 || own.some((rule) => hasNamespace(host, rule, name) && !kin.some((other) => isNamedAfter(rule, name, other)));
}

function hasNamespace(host: Host, rule: PsrRule, name: string): boolean {
  return host.spelledOnDisk(dirname(child(rule.path, stemFor(rule.kind, rule.prefix, name) ?? ''))) !== undefined;
}

/** As `Doctrine\Common\EventArgs`, which stands right under doctrine/common's prefix, is after doctrine/event-manager. */
function isNamedAfter({ prefix }: PsrRule, name: string, packageName: string): boolean {
  const word = /^[A-Z]?[a-z]+(?=[A-Z]|$)/.exec(shortName(name))?.[0].toLowerCase();
  return `${namespaceOf(name)}\\` === prefix && word === packageName.slice(vendorOf(packageName).length).split('-')[0];
}

function vendorOf(packageName: string): string {
  return packageName.slice(0, packageName.indexOf('/') + 1);
}

function squash(text: string): string {
  return text.toLowerCase().replace(/[-_.]/g, '');
}

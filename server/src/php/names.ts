import type { Reference, SymbolKind, Use } from './facts.ts';
import { ownString } from './own-string.ts';

/** The key under which PHP finds a name: ASCII letter case is ignored, except in a constant's own name. */
export function symbolKey(kind: SymbolKind, name: string): string {
  if (kind !== 'constant') return keys.get(name) ?? remember(name);
  const cut = name.lastIndexOf('\\');
  return cut < 0 ? name : lowerCase(name.slice(0, cut)) + name.slice(cut);
}

/** A fresh key would have to be made, and then hashed, for each of the many times that a name is looked up. */
const keys = new Map<string, string>();
const MOST_KEYS = 50_000;

function remember(name: string): string {
  if (keys.size >= MOST_KEYS) keys.clear();
  const own = ownString(name);
  const key = lowerCase(own);
  keys.set(own, key);
  return key;
}

const BEYOND_ASCII = /[\u0080-\uffff]/;

/** As PHP's `strtolower`, which leaves letters beyond ASCII alone. */
export function lowerCase(text: string): string {
  return BEYOND_ASCII.test(text) ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text.toLowerCase();
}

export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('\\') + 1);
}

/** What a search of text knows of a name. */
export function shortKey(name: string): string {
  return lowerCase(shortName(name));
}

export function namespaceOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('\\')));
}

/** `Shop\` of `Shop\Cart`, and nothing of a global name. */
export function topOf(name: string): string {
  return name.slice(0, name.indexOf('\\') + 1);
}

export function qualify(namespace: string, name: string): string {
  return namespace === '' ? name : `${namespace}\\${name}`;
}

/** The names that PHP tries for a reference, in order. */
export function namesTried(reference: Reference): string[] {
  return reference.fallback === undefined ? [reference.name] : [reference.name, reference.fallback];
}

const PASSIVE_USES: ReadonlySet<Use> = new Set(['type', 'catch', 'instanceof', 'attribute', 'class-name', 'import']);

/** Whether PHP needs the name to exist where it is used like this. */
export function isLoadingUse(use: Use): boolean {
  return !PASSIVE_USES.has(use);
}

export function withoutLeadingBackslash(name: string): string {
  return name.startsWith('\\') ? name.slice(1) : name;
}

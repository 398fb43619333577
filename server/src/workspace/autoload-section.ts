import { closest, distance } from 'fastest-levenshtein';
import type { Node } from 'jsonc-parser';
import type { Span } from '../php/facts.ts';
import { propertiesOf, spanOf, type Property } from './json-file.ts';

const SECTIONS = ['autoload', 'autoload-dev'] as const;
const KINDS = ['psr-4', 'psr-0', 'classmap', 'files', 'exclude-from-classmap'] as const;

export type AutoloadKind = (typeof KINDS)[number];

/** One path of one rule, as it is written. The span is that of the path. */
export interface AutoloadEntry extends Span {
  kind: AutoloadKind | 'include-path';
  path: string;
  /** Empty but for PSR rules. */
  prefix: string;
  prefixSpan?: Span;
  dev: boolean;
  /** Composer does not see the entry, because of a flaw in or around it. */
  isFlawed: boolean;
}

/** A fault in the shape of the autoload rules. */
export type Flaw = Span & (
  | { flaw: 'unknown-key'; name: string; meant?: string; /** The key that was meant is there too. */ isTaken: boolean }
  | { flaw: 'repeated-key'; name: string }
  | { flaw: 'misplaced-key'; name: string }
  | { flaw: 'wrong-type'; name: string; expected: 'an object' | 'a list' | 'a path' | 'a path or a list of paths'; found: Node['type'] }
);

export interface AutoloadSections {
  entries: AutoloadEntry[];
  flaws: Flaw[];
}

type Context = Pick<AutoloadEntry, 'dev' | 'isFlawed'> & { into: AutoloadSections };

/** The `autoload`, `autoload-dev` and `include-path` of a composer.json or an installed package, read as they were meant. */
export function readAutoloadSections(root: Node | undefined): AutoloadSections {
  const into: AutoloadSections = { entries: [], flaws: [] };
  const properties = propertiesOf(root);
  for (const property of properties) {
    const { name, key, value } = property;
    const section = meaningOf(name, SECTIONS);
    const context = { into, dev: section === 'autoload-dev', isFlawed: false };
    if (section) {
      readSection(name, value, checkKey(property, section, properties, context));
    } else if (name === 'include-path') {
      readList(name, value, context);
    } else if (name === 'psr-4' || name === 'psr-0' || name === 'classmap') {
      into.flaws.push({ ...spanOf(key), flaw: 'misplaced-key', name });
      readRules(name, value, { ...context, isFlawed: true });
    }
  }
  return into;
}

function readSection(name: string, node: Node, context: Context): void {
  const properties = objectProperties(name, node, context);
  for (const property of properties) {
    const kind = meaningOf(property.name, KINDS);
    const within = checkKey(property, kind, properties, context);
    if (kind) readRules(kind, property.value, within);
  }
}

function readRules(kind: AutoloadKind, node: Node, context: Context): void {
  if (kind !== 'psr-4' && kind !== 'psr-0') return readList(kind, node, context);
  const properties = objectProperties(kind, node, context);
  for (const property of properties) {
    const { name, key, value } = property;
    const { into, dev, isFlawed } = checkKey(property, name, properties, context);
    for (const path of value.type === 'array' ? value.children ?? [] : [value]) {
      if (path.type !== 'string') wrongType(name, path, 'a path or a list of paths', context);
      else into.entries.push({ ...spanOf(path), kind, path: String(path.value), prefix: name, prefixSpan: spanOf(key), dev, isFlawed });
    }
  }
}

function readList(kind: AutoloadEntry['kind'], node: Node, context: Context): void {
  const isList = node.type === 'array';
  if (!isList) wrongType(kind, node, 'a list', context);
  const items = node.type === 'object' ? propertiesOf(node).map(({ value }) => value) : node.children ?? [node];
  for (const item of items) {
    const entry = { ...spanOf(item), kind, prefix: '', dev: context.dev, isFlawed: context.isFlawed || !isList };
    if (item.type === 'string') context.into.entries.push({ ...entry, path: String(item.value) });
    else if (isList) wrongType(kind, item, 'a path', context);
  }
}

function objectProperties(name: string, node: Node, context: Context): Property[] {
  // PHP writes an empty object as `[]`.
  if (node.type !== 'object' && node.children?.length !== 0) wrongType(name, node, 'an object', context);
  return node.type === 'array' ? (node.children ?? []).flatMap(propertiesOf) : propertiesOf(node);
}

function checkKey(property: Property, meant: string | undefined, siblings: Property[], context: Context): Context {
  const { name, key } = property;
  if (name !== meant) {
    context.into.flaws.push({ ...spanOf(key), flaw: 'unknown-key', name, meant, isTaken: siblings.some((other) => other.name === meant) });
  } else if (siblings.findLast((other) => other.name === name) !== property) {
    context.into.flaws.push({ ...spanOf(key), flaw: 'repeated-key', name });
  } else {
    return context;
  }
  return { ...context, isFlawed: true };
}

function wrongType(name: string, node: Node, expected: Extract<Flaw, { flaw: 'wrong-type' }>['expected'], { into }: Context): void {
  into.flaws.push({ ...spanOf(node), flaw: 'wrong-type', name, expected, found: node.type });
}

function meaningOf<Key extends string>(name: string, keys: readonly Key[]): Key | undefined {
  const spelling = name.toLowerCase().replace(/^psr[ _]?(\d)/, 'psr-$1');
  const nearest = closest(spelling, keys);
  return keys.find((key) => key === nearest && distance(spelling, key) <= (key.length > 5 ? 2 : 1));
}

import type { SymbolKind } from '../../php/facts.ts';
import type { ImportItem, NameSite, NamespaceBlock } from '../../php/name-sites.ts';
import { lowerCase, namespaceOf, qualify, shortName } from '../../php/names.ts';
import type { SourceFile } from '../source-file.ts';
import { replace, type Change } from '../text/changes.ts';
import { headerChanges, type Header } from './header.ts';
import { aliasKey, isSameName, leadingKey, BlockScope, type Binding } from './block-scope.ts';

/** What the names of a namespace block are to mean. */
export interface Meanings {
  namespace: string;
  /** The name that a site in code, a docblock or a declaration must stand for. Undefined leaves it as written. */
  ofSite(site: NameSite): Meaning | undefined;
  /** The new name of what an import names, if it has one. */
  ofImport(item: ImportItem): string | undefined;
}

export interface Meaning {
  name: string;
  /** The name is new, so its letter case counts. */
  renamed: boolean;
}

interface Wanted extends Meaning {
  site: NameSite;
  /** The key of the import that the site goes through at present. */
  through?: string;
}

/** Makes a block's names mean what they should, through its imports where it can, and changes nothing that already does. */
export function rewriteBlock(source: SourceFile, block: NamespaceBlock, meanings: Meanings): Change[] {
  const before = BlockScope.of(block);
  const wanted = block.names.filter((site) => site.origin !== 'string').flatMap((site): Wanted[] => {
    const meaning = meanings.ofSite(site);
    const isImported = site.origin !== 'declaration' && before.importUsed(site.kind, site.text, site.start);
    return meaning ? [{ ...meaning, site, through: isImported ? leadingKey(site.kind, site.text) : undefined }] : [];
  });
  const imports = new ImportPlan(block, before, meanings, wanted);
  for (const entry of wanted) imports.supply(entry);
  const changes = wanted.flatMap((entry) => {
    const written = imports.spell(entry);
    return written === entry.site.text ? [] : [replace(entry.site, written)];
  });
  return [...headerChanges(source, block, imports.header), ...changes];
}

class ImportPlan {
  readonly header: Header;
  private readonly scope: BlockScope;
  /** What became of each import, by its former key. */
  private readonly successors = new Map<string, Binding>();
  private readonly declared = new Map<string, string>();
  /** The names that lean on each key without an import, and that a new import of that key would capture. */
  private readonly leaning = new Map<string, Wanted[]>();

  constructor(private readonly block: NamespaceBlock, private readonly before: BlockScope, meanings: Meanings, wanted: Wanted[]) {
    this.scope = new BlockScope(meanings.namespace);
    this.header = { namespace: meanings.namespace, items: new Map(), added: [] };
    for (const entry of wanted) {
      const key = leadingKey(entry.site.kind, entry.site.text);
      if (entry.site.origin === 'declaration') this.declared.set(aliasKey(entry.site.kind, shortName(entry.name)), entry.name);
      else if (!entry.through) this.leaning.set(key, [...this.leaning.get(key) ?? [], entry]);
    }
    for (const item of block.imports.flatMap((statement) => statement.items)) {
      const users = wanted.filter((entry) => entry.through === aliasKey(item.kind, item.alias));
      this.carryOver(item, meanings.ofImport(item) ?? commonNamespace(item, users) ?? item.name);
    }
  }

  /** Adds the import that lets an unqualified name stay unqualified. */
  supply(entry: Wanted): void {
    const { site, name } = entry;
    if (site.origin === 'declaration' || site.text.includes('\\') || !this.spell(entry).includes('\\')) return;
    const binding = { kind: site.kind, alias: shortName(name), name, from: 0 };
    const isLocal = namespaceOf(name) === this.scope.namespace;
    // Without a leading `<?php`, as in a template of `<?= … ?>`, there is no place for an import.
    if (isLocal || this.block.importOffset === 0 || !this.isFree(site.kind, binding.alias, name)) return;
    this.scope.bind(binding);
    this.header.added.push(binding);
  }

  spell({ site, name, renamed, through }: Wanted): string {
    if (site.origin === 'declaration') return renamed ? shortName(name) : site.text;
    const resolved = this.scope.resolve(site.kind, site.text, site.start);
    const holds = renamed ? resolved === name && this.isAliasSpelled(site) : isSameName(site.kind, resolved, name);
    return holds ? site.text : this.scope.spell(site.kind, name, site.text, site.start, this.successors.get(through ?? ''));
  }

  private isAliasSpelled({ kind, text, start }: NameSite): boolean {
    return text.startsWith(this.scope.importUsed(kind, text, start)?.alias ?? '');
  }

  private carryOver(item: ImportItem, name: string): void {
    const { kind } = item;
    const short = shortName(name);
    const twin = this.scope.bound(kind, short) ?? this.before.bound(kind, short);
    const keepsAlias = item.aliased || name === item.name;
    const takesShort = !keepsAlias && (isSameName(kind, short, item.alias) || this.isFree(kind, short, name));
    const alias = takesShort ? short : item.alias;
    const isNeedless = name === qualify(this.scope.namespace, alias) && item.name !== qualify(this.block.name, item.alias);
    const isRepeated = !keepsAlias && twin?.name === name;
    // PHP refuses an import under the name of something else that the file declares.
    const isDisplaced = !isSameName(kind, this.declared.get(aliasKey(kind, alias)) ?? name, name);
    if (isNeedless || isRepeated || isDisplaced) {
      this.header.items.set(item, undefined);
      return;
    }
    const binding = { kind, alias, name, from: this.before.bound(kind, item.alias)?.from ?? 0 };
    this.scope.bind(binding);
    this.successors.set(aliasKey(kind, item.alias), binding);
    if (name !== item.name) this.header.items.set(item, binding);
  }

  private isFree(kind: SymbolKind, alias: string, name: string): boolean {
    const key = aliasKey(kind, alias);
    const wasBound = this.before.bound(kind, alias) !== undefined;
    if (wasBound || this.scope.bound(kind, alias) || !isSameName(kind, this.declared.get(key) ?? name, name)) return false;
    return (this.leaning.get(key) ?? [])
      .every((entry) => isSameName(entry.site.kind, entry.name, name + entry.site.text.slice(alias.length)));
  }
}

/** For the import of a namespace: where all the names that go through it now live, if that is one place. */
function commonNamespace(item: ImportItem, users: readonly Wanted[]): string | undefined {
  const namespaces = new Set(users.map(({ site, name, renamed }) => {
    const depth = site.text.split('\\').length - 1;
    const middle = namespaceOf(site.text.slice(item.alias.length));
    if (!renamed || depth === 0 || !lowerCase(namespaceOf(name)).endsWith(lowerCase(middle))) return '';
    return name.split('\\').slice(0, -depth).join('\\');
  }));
  return namespaces.size === 1 && !namespaces.has('') ? [...namespaces][0] : undefined;
}

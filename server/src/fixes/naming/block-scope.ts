import type { SymbolKind } from '../../php/facts.ts';
import { NameScope } from '../../php/name-scope.ts';
import type { NamespaceBlock } from '../../php/name-sites.ts';
import { lowerCase, shortName, symbolKey } from '../../php/names.ts';

export interface Binding {
  kind: SymbolKind;
  alias: string;
  name: string;
  /** An import counts only for the code below it. */
  from: number;
}

/** A namespace and its imports: what a written name means there, and how to write one. */
export class BlockScope {
  private readonly bindings = new Map<string, Binding>();

  constructor(readonly namespace: string) {}

  static of(block: NamespaceBlock): BlockScope {
    const scope = new BlockScope(block.name);
    for (const { kind, alias, name, start } of block.imports.flatMap((statement) => statement.items)) {
      scope.bind({ kind, alias, name, from: start < block.importOffset ? 0 : start });
    }
    return scope;
  }

  bind(binding: Binding): void {
    this.bindings.set(aliasKey(binding.kind, binding.alias), binding);
  }

  bound(kind: SymbolKind, alias: string): Binding | undefined {
    return this.bindings.get(aliasKey(kind, alias));
  }

  /** The import that a name written at this offset starts with. */
  importUsed(kind: SymbolKind, written: string, offset: number): Binding | undefined {
    const binding = this.bindings.get(leadingKey(kind, written));
    return binding && binding.from <= offset ? binding : undefined;
  }

  /** The name that PHP tries first. */
  resolve(kind: SymbolKind, written: string, offset: number): string {
    const scope = new NameScope(this.namespace);
    const binding = this.importUsed(kind, written, offset);
    if (binding) scope.addImport(binding);
    return scope.resolve(kind, written).name;
  }

  /** A way to write the name that is as like `former` as can be. `alias` is the import that `former` went through. */
  spell(kind: SymbolKind, name: string, former: string, offset: number, alias?: Binding): string {
    const local = below(this.namespace, name);
    const candidates: (string | undefined)[] = [];
    if (isNamespaceRelative(former)) candidates.push(local && `namespace\\${local}`);
    else if (!former.startsWith('\\')) {
      const throughAlias = alias && below(alias.name, name);
      if (alias?.name === name) candidates.push(alias.alias);
      if (former.includes('\\')) candidates.push(throughAlias && `${alias?.alias}\\${throughAlias}`, local);
      else candidates.push(shortName(name), ...[...this.bindings.values()].filter((b) => b.name === name).map((b) => b.alias));
    }
    return candidates.find((written) => written && this.resolve(kind, written, offset) === name) ?? `\\${name}`;
  }
}

export function aliasKey(kind: SymbolKind, alias: string): string {
  return `${kind} ${symbolKey(kind, alias)}`;
}

/** The key of the import that would decide what a written name means. A qualified name of any kind starts with a class import. */
export function leadingKey(kind: SymbolKind, written: string): string {
  const cut = written.indexOf('\\');
  return cut < 0 ? aliasKey(kind, written) : aliasKey('class', written.slice(0, cut));
}

export function isSameName(kind: SymbolKind, a: string, b: string): boolean {
  return symbolKey(kind, a) === symbolKey(kind, b);
}

/** The part of a name below a namespace. `Shop\Mailing\List` is not below `Shop\Mail`. */
export function below(namespace: string, name: string): string | undefined {
  if (namespace === '') return name;
  return name.startsWith(`${namespace}\\`) ? name.slice(namespace.length + 1) : undefined;
}

function isNamespaceRelative(written: string): boolean {
  return lowerCase(written).startsWith('namespace\\');
}

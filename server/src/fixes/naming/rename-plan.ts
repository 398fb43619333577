import { ancestors, isWithin } from '../../host/paths.ts';
import { builtin } from '../../php/builtins/builtins.ts';
import type { SymbolKind } from '../../php/facts.ts';
import type { NamespaceBlock } from '../../php/name-sites.ts';
import { lowerCase, namespaceOf, qualify, shortName, symbolKey } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import { anyOf } from '../../workspace/readings.ts';
import type { Declared } from '../../workspace/workspace.ts';
import { FixRefused } from '../edit.ts';
import { SourceFile } from '../source-file.ts';
import { isSameName } from './block-scope.ts';

export interface Rename extends Declared {
  to: string;
}

const SYMBOL_KINDS: readonly SymbolKind[] = ['class', 'function', 'constant'];

/** Which names change, and to what, as each file of the workspace sees them. */
export class RenamePlan {
  readonly renames: Rename[] = [];
  /** The files that declare what is renamed. */
  readonly files = new Set<string>();
  private readonly sources = new Map<string, SourceFile>();
  private readonly namespaces = new Map<NamespaceBlock, string>();
  private readonly byOldName = new Map<string, Rename[]>();
  private readonly byNewName = new Map<string, Rename[]>();
  /** Lower-case short names, by their old namespace. */
  private readonly shortNames = new Map<string, string[]>();
  private readonly inhabited = new Map<string, boolean>();

  constructor(private readonly program: Program, requested: readonly Rename[]) {
    for (const rename of requested) this.addWithNeighbours(rename, requested);
    for (const rename of this.renames) this.refuseIfTaken(rename);
  }

  sourceOf(file: string): SourceFile | undefined {
    return this.sources.get(file);
  }

  namespaceOf(block: NamespaceBlock): string {
    return this.namespaces.get(block) ?? block.name;
  }

  /** However a file refers to a name, it has to write each part of it somewhere. */
  isMentionedIn(text: string): boolean {
    const lower = lowerCase(text);
    const isWritten = (part: string): boolean => lower.includes(part);
    return [...this.shortNames].some(([namespace, names]) => namespace.split('\\').every(isWritten) && names.some(isWritten));
  }

  /** Matches every text that `isMentionedIn` takes. */
  namesPattern(): RegExp {
    return new RegExp(anyOf([...this.shortNames.values()].flat()), 'i');
  }

  /** The rename of what `file` means by a name. Where several files declare it, that is the one that its loader would find. */
  renameOf(file: string, kind: SymbolKind, name: string): Rename | undefined {
    const renames = this.byOldName.get(keyOf(kind, name));
    if (!renames) return undefined;
    const loaded = this.loadedFile(file, kind, name);
    if (loaded !== undefined && !this.program.workspace.isOwn(loaded)) return renames.find((rename) => rename.file === file);
    const ranked = this.visible(file, kind, name).map((declared) => ({
      rename: renames.find((rename) => rename.file === declared.file),
      rank: this.likelihood(file, declared, loaded),
    })).sort((a, b) => b.rank - a.rank);
    const [best] = ranked;
    return ranked.every((other) => other.rank !== best?.rank || other.rename?.to === best.rename?.to) ? best?.rename : undefined;
  }

  existsBefore(file: string, kind: SymbolKind, name: string): boolean {
    return this.isBuiltin(file, kind, name) || this.visible(file, kind, name).length > 0
      || this.loadedFile(file, kind, name) !== undefined;
  }

  existsAfter(file: string, kind: SymbolKind, name: string): boolean {
    return this.byNewName.has(keyOf(kind, name)) || (this.existsBefore(file, kind, name) && !this.renameOf(file, kind, name));
  }

  /** Whether anything will still be declared right in a namespace. */
  staysInhabited(namespace: string): boolean {
    const answer = this.inhabited.get(namespace) ?? SYMBOL_KINDS.some((kind) => [...this.program.workspace.declaredNames(kind)]
      .some((name) => lowerCase(namespaceOf(name)) === lowerCase(namespace) && !this.byOldName.has(keyOf(kind, name))));
    this.inhabited.set(namespace, answer);
    return answer;
  }

  private addWithNeighbours({ file, declaration, to }: Rename, requested: readonly Rename[]): void {
    const { workspace } = this.program;
    if (!workspace.isOwn(file)) throw new FixRefused(`${workspace.relative(file)} is not the workspace's own file.`);
    const source = this.sources.get(file) ?? new SourceFile(workspace, file);
    this.sources.set(file, source);
    this.files.add(file);
    const block = source.blockAt(declaration.start);
    this.add({ file, declaration, to });
    if (namespaceOf(to) === block.name) return;
    this.namespaces.set(block, namespaceOf(to));
    for (const other of source.facts.declarations) {
      const isRequested = requested.some((rename) => rename.file === file && rename.declaration.name === other.name);
      // The argument of `define` and `class_alias` is a full name, whatever the namespace.
      const isNamedByString = other.keyword === 'define' || other.keyword === 'class_alias';
      if (isRequested || source.blockAt(other.start) !== block) continue;
      if (isNamedByString && !source.slice(other).includes('__NAMESPACE__')) continue;
      this.add({ file, declaration: other, to: qualify(namespaceOf(to), shortName(other.name)) });
    }
  }

  private add(rename: Rename): void {
    const { kind, name } = rename.declaration;
    this.renames.push(rename);
    append(this.byOldName, keyOf(kind, name), rename);
    append(this.byNewName, keyOf(kind, rename.to), rename);
    append(this.shortNames, lowerCase(namespaceOf(name)), lowerCase(shortName(name)));
  }

  private refuseIfTaken({ file, declaration: { kind, name }, to }: Rename): void {
    if (isSameName(kind, name, to)) return;
    if (this.isBuiltin(file, kind, to)) throw new FixRefused(`PHP itself declares \`${to}\`.`);
    const leaving = this.byOldName.get(keyOf(kind, to)) ?? [];
    const holder = [
      ...this.program.workspace.declarationsOf(kind, to).filter((other) => !leaving.some((rename) => rename.file === other.file)),
      ...(this.byNewName.get(keyOf(kind, to)) ?? []).filter((other) => !isSameName(kind, other.declaration.name, name)),
    ].find((other) => other.declaration.keyword !== 'class_alias' && this.program.canMeet(file, other.file));
    if (holder) throw new FixRefused(`The name \`${to}\` is taken: ${this.program.workspace.relative(holder.file)} declares it.`);
  }

  /** How likely a declaration is the one that a file means. Each sign outweighs all that follow it. */
  private likelihood(from: string, { file }: Declared, loaded: string | undefined): number {
    const { workspace, placement } = this.program;
    const signs = [file === from, file === loaded, workspace.projectOf(file) === workspace.projectOf(from), !placement.misplaced(file)];
    const sharedFolders = [...ancestors(file)].filter((folder) => isWithin(folder, from)).length;
    return signs.reduce((rank, sign) => rank * 2 + Number(sign), 0) * 1000 + sharedFolders;
  }

  /** The file from which a class is autoloaded, which may be a package's. */
  private loadedFile(from: string, kind: SymbolKind, name: string): string | undefined {
    const { survey, workspace } = this.program;
    const declares = (file: string): boolean => workspace.outline(file).declarations.some((one) => isSameName(kind, one.name, name));
    return kind === 'class' ? survey.loaders.of(from).flatMap((loader) => loader.find(name).file ?? []).find(declares) : undefined;
  }

  private visible(file: string, kind: SymbolKind, name: string): Declared[] {
    return this.program.workspace.declarationsOf(kind, name)
      .filter((other) => other.file === file || this.program.canMeet(file, other.file));
  }

  private isBuiltin(file: string, kind: SymbolKind, name: string): boolean {
    return builtin(kind, name, this.program.workspace.projectOf(file).phpVersions) !== undefined;
  }
}

function keyOf(kind: SymbolKind, name: string): string {
  return `${kind} ${symbolKey(kind, name)}`;
}

function append<T>(map: Map<string, T[]>, key: string, value: T): void {
  map.set(key, [...map.get(key) ?? [], value]);
}

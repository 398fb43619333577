import { tmpdir } from 'node:os';
import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import { workspaceRootOf, type EngineOptions } from '../engine.ts';
import { BufferHost } from '../host/buffer-host.ts';
import { DiskHost } from '../host/disk-host.ts';
import { basename, child, dirname, fromNative, isWithin, join, relative } from '../host/paths.ts';
import { Analysis, type Observer } from './analysis.ts';
import { OpenDocument } from './open-document.ts';
import type { AnalysisSettings } from './settings.ts';
import { pathOfUri, realPathOf, uriOfPath } from './uris.ts';

/** What the editor has open, as the engine sees it: real paths, unsaved text, and an analysis for every document. */
export class Workspace {
  readonly disk = new DiskHost();
  readonly host = new BufferHost(this.disk);
  /** Grows whenever an engine's answers may have changed. */
  revision = 0;
  /** Of the workspace folders. */
  main?: Analysis;
  /** Of the open files outside them. */
  private loose: Analysis[] = [];
  private folders: { given: string; real: string }[] = [];
  private readonly byUri = new Map<string, OpenDocument>();
  /** A file that is open under two URIs counts with the text that was touched last. */
  private readonly byPath = new Map<string, OpenDocument>();
  private readonly changedOnDisk = new Set<string>();

  constructor(
    private readonly options: Omit<EngineOptions, 'host' | 'roots'>,
    private settings: AnalysisSettings,
    private readonly observer: Observer,
  ) {}

  setFolders(uris: readonly string[]): void {
    const disk = new DiskHost();
    this.folders = uris.flatMap((uri) => pathOfUri(uri) ?? []).map((given) => ({ given, real: realPathOf(disk, given) }));
    const roots = [...new Set(this.folders.map(({ real }) => real))];
    for (const root of roots) this.host.forget(root);
    this.main = roots.length > 0 ? this.analyse(roots) : undefined;
    this.loose = [];
    this.revision++;
  }

  configure(settings: AnalysisSettings): void {
    this.settings = settings;
    for (const analysis of this.analyses()) analysis.configure(settings);
    this.revision++;
  }

  open({ uri, version, text }: TextDocumentItem): OpenDocument | undefined {
    const path = uri.startsWith('untitled:') ? this.placeUntitled(uri) : this.pathOf(uri);
    if (path === undefined) return undefined;
    const document = new OpenDocument(uri, path, version, text);
    this.byUri.set(uri, document);
    return this.adopt(document);
  }

  edit(uri: string, changes: readonly TextDocumentContentChangeEvent[], version: number): OpenDocument | undefined {
    const document = this.byUri.get(uri);
    document?.edit(changes, version);
    return document && this.adopt(document);
  }

  close(uri: string): void {
    const path = this.byUri.get(uri)?.path;
    if (path === undefined) return;
    this.byUri.delete(uri);
    this.byPath.delete(path);
    this.host.close(path);
    this.loose = this.loose.filter((analysis) => [...this.byUri.values()].some((open) => analysis.covers(open.path)));
    const twin = [...this.byUri.values()].find((open) => open.path === path);
    if (twin) this.adopt(twin);
    else this.update([path]);
  }

  /** Moves the document to the end of `documents`. */
  touch(document: OpenDocument): void {
    this.byPath.delete(document.path);
    this.byPath.set(document.path, document);
  }

  documents(): OpenDocument[] {
    return [...this.byPath.values()];
  }

  documentAt(path: string): OpenDocument | undefined {
    return this.byPath.get(path);
  }

  analyses(): Analysis[] {
    return this.main ? [this.main, ...this.loose] : this.loose;
  }

  /** Has taken in all changes so far. */
  analysisOf(path: string): Analysis {
    this.catchUp();
    const known = this.analyses().find((analysis) => analysis.covers(path));
    if (known) return known;
    const added = this.analyse([this.documentAt(path)?.isUntitled ? path : workspaceRootOf(this.host, path, dirname(path))]);
    this.loose.push(added);
    return added;
  }

  /** The engines hear of it at the next question, together with the rest of its batch. */
  noteChanged(paths: Iterable<string>): void {
    for (const path of paths) this.changedOnDisk.add(path);
  }

  catchUp(): void {
    if (this.changedOnDisk.size === 0) return;
    const paths = [...this.changedOnDisk];
    this.changedOnDisk.clear();
    this.update(paths);
  }

  pathOf(uri: string): string | undefined {
    const open = this.byUri.get(uri);
    if (open) return open.path;
    const path = pathOfUri(uri);
    return path === undefined ? undefined : realPathOf(new DiskHost(), path);
  }

  /** Names the file as the editor does, which may be through a symbolic link. */
  uriOf(path: string): string {
    const open = this.byPath.get(path);
    if (open) return open.uri;
    const folder = this.folders.find(({ real }) => isWithin(real, path));
    return uriOfPath(folder ? join(folder.given, relative(folder.real, path)) : path);
  }

  /** For people: relative to its workspace folder, after that folder's name if there are several. */
  labelOf(path: string): string {
    const root = this.analyses().flatMap(({ roots }) => roots).find((folder) => isWithin(folder, path));
    if (root === undefined) return path;
    return relative(this.folders.length > 1 || root === path ? dirname(root) : root, path);
  }

  private adopt(document: OpenDocument): OpenDocument {
    this.touch(document);
    this.host.open(document.path, document.text);
    this.update([document.path]);
    return document;
  }

  private update(paths: readonly string[]): void {
    const analyses = this.analyses();
    if (analyses.length === 0) for (const path of paths) this.host.forget(path);
    for (const analysis of analyses) analysis.update(paths);
    this.revision++;
  }

  private analyse(roots: readonly string[]): Analysis {
    return new Analysis({ ...this.options, host: this.host, roots }, this.settings, this.observer);
  }

  /** An untitled buffer counts as a script in the first folder, so that it sees that project's classes. */
  private placeUntitled(uri: string): string {
    const folder = this.folders[0]?.real ?? realPathOf(this.disk, fromNative(tmpdir()));
    let name = basename(uri.slice('untitled:'.length)).replace(/\.php$/, '').replace(/[^\w-]/g, '_');
    while (this.host.kind(child(folder, `${name}.php`))) name += '_';
    return child(folder, `${name}.php`);
  }
}

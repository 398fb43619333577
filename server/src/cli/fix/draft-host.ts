import { DiskHost } from '../../host/disk-host.ts';
import type { ReadProblem, Source } from '../../host/host.ts';
import type { StoredKind, Target } from '../../host/listing-host.ts';
import { ancestors, basename, child, dirname, isWithin } from '../../host/paths.ts';
import { writeFiles, type FileChanges } from '../../host/write-files.ts';
import { pathsOf } from './file-changes.ts';

/** A file that differs from the disk. A new one has no `origin`; one that only moved has no `content`. */
export interface DraftedFile {
  file: string;
  origin?: string;
  content?: { before?: Source; after: Source };
}

/**
 * The disk as a run of `fix` sees it. Each file keeps the text that it had when first read, so that a change by someone
 * else is noticed on writing. Changes are either saved, or drafted in memory.
 */
export class DraftHost extends DiskHost {
  /** By the path on disk. */
  private readonly firstRead = new Map<string, Source | ReadProblem>();
  private readonly moves: FileChanges['moves'] = [];
  /** These two go by the path in the draft. */
  private texts = new Map<string, Source>();
  private placed = new Map<string, StoredKind>();

  save(changes: FileChanges): void {
    writeFiles(changes);
    const paths = pathsOf(changes);
    for (const file of this.firstRead.keys()) if (paths.some((path) => isWithin(path, file))) this.firstRead.delete(file);
    for (const { file, after } of changes.rewrites) if (this.probe(file)) this.firstRead.set(file, after);
    for (const path of paths) this.forget(path);
  }

  draft(changes: FileChanges): void {
    for (const { file, after } of changes.rewrites) this.texts.set(file, after);
    for (const { file, text } of changes.creations) {
      this.place(file, 'file');
      this.texts.set(file, { text, encoding: 'utf8' });
    }
    for (const { from, to } of changes.moves) {
      const kind = this.probe(from) ?? 'file';
      const follow = <T>(map: Map<string, T>): Map<string, T> => new Map([...map].map(([path, value]) => [moved(path, from, to), value]));
      this.texts = follow(this.texts);
      this.placed = follow(this.placed);
      this.place(to, kind);
      this.moves.push({ from, to });
    }
    for (const path of pathsOf(changes)) this.forget(path);
  }

  drafted(): DraftedFile[] {
    const below = (path: string): string[] => (this.probe(path) === 'folder'
      ? [...this.readFolder(path)?.keys() ?? []].flatMap((name) => below(child(path, name)))
      : [path]);
    return [...new Set([...this.texts.keys(), ...[...this.placed.keys()].flatMap(below)])].sort().map((file) => {
      const origin = this.onDisk(file);
      const before = origin === undefined ? undefined : this.firstRead.get(origin);
      const after = this.texts.get(file);
      const original = before && 'text' in before ? before : undefined;
      return { file, origin: after && !original ? undefined : origin, content: after && { before: original, after } };
    });
  }

  protected override readFolder(realFolder: string): Map<string, StoredKind> | undefined {
    if (this.placed.size === 0) return super.readFolder(realFolder);
    const origin = this.onDisk(realFolder);
    const saved = origin === undefined ? undefined : super.readFolder(origin);
    return new Map([
      ...[...saved ?? []].filter(([name]) => this.onDisk(child(realFolder, name)) !== undefined),
      ...[...this.placed].filter(([path]) => dirname(path) === realFolder).map(([path, kind]) => [basename(path), kind] as const),
    ]);
  }

  protected override probe(path: string): StoredKind | undefined {
    const origin = this.onDisk(path);
    return this.placed.get(path) ?? (origin === undefined ? undefined : super.probe(origin));
  }

  protected override follow(link: string): Target | undefined {
    return super.follow(this.onDisk(link) ?? link);
  }

  protected override readFile(realPath: string): Source | ReadProblem {
    const origin = this.onDisk(realPath) ?? realPath;
    const known = this.texts.get(realPath) ?? this.firstRead.get(origin);
    if (known) return known;
    const source = super.readFile(origin);
    this.firstRead.set(origin, source);
    return source;
  }

  private place(path: string, kind: StoredKind): void {
    for (const above of ancestors(dirname(path))) {
      if (this.probe(above)) break;
      this.placed.set(above, 'folder');
    }
    this.placed.set(path, kind);
  }

  /** Where a path of the draft was before the moves; undefined if what was there has moved away. */
  private onDisk(path: string): string | undefined {
    let origin = path;
    for (const { from, to } of this.moves.toReversed()) {
      if (isWithin(to, origin)) origin = moved(origin, to, from);
      else if (isWithin(from, origin)) return undefined;
    }
    return origin;
  }
}

/** Where a path is after a move. */
export function moved(path: string, from: string, to: string): string {
  return isWithin(from, path) ? to + path.slice(from.length) : path;
}

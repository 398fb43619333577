import { type Encoding, type Entry, type EntryKind, type Host, type ReadProblem, type Source, textOrNothing } from './host.ts';
import { ancestors, basename, dirname, isWithin } from './paths.ts';
import { nearestRealPath } from './real-path.ts';
import { SIZE_LIMIT, TOO_LARGE } from './size-limit.ts';
import { namesLike, Speller } from './spelling.ts';
import { hasStrayBytes, restoreStrayBytes } from './stray-bytes.ts';

interface OpenFile {
  text: string;
  /** That of the saved file, once it has been asked for. */
  encoding?: Encoding;
  /** The saved text, if it has stray bytes, and the editor's with those put back. */
  strays?: { saved: string; restored?: string };
}

/** An editor's unsaved text over another host. An open file exists even if it is not on disk, and so do its folders. */
export class BufferHost implements Host {
  /** By the path under which the editor has them open. */
  private readonly buffers = new Map<string, OpenFile>();
  private view?: { files: Map<string, OpenFile>; unsaved: Map<string, EntryKind> };

  constructor(private readonly base: Host) {}

  open(path: string, text: string): void {
    const buffer = this.buffers.get(path);
    if (buffer) {
      buffer.text = text;
      if (buffer.strays) buffer.strays.restored = undefined;
      return;
    }
    this.buffers.set(path, { text });
    this.view = undefined;
  }

  close(path: string): void {
    this.buffers.delete(path);
    this.view = undefined;
  }

  kind(path: string): EntryKind | undefined {
    return this.base.kind(path) ?? this.unsavedKind(path);
  }

  realPath(path: string): string | undefined {
    return this.base.realPath(path) ?? (this.unsavedKind(path) && this.locate(path));
  }

  list(folder: string): readonly Entry[] {
    const saved = this.base.list(folder);
    const { unsaved } = this.look();
    if (unsaved.size === 0) return saved;
    const real = this.locate(folder);
    const added = [...unsaved].filter(([path]) => dirname(path) === real && path !== real)
      .map(([path, kind]) => ({ name: basename(path), kind, isLink: false }));
    return added.length === 0 ? saved : [...saved, ...added].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  spelledOnDisk(path: string): string | undefined {
    if (this.look().unsaved.size === 0) return this.base.spelledOnDisk(path);
    return new Speller({ kind: (other) => this.kind(other), namesLike: (folder, name) => namesLike(this.list(folder), name) }).spell(path);
  }

  read(path: string): Source | ReadProblem {
    const buffer = this.bufferAt(path);
    if (!buffer) return this.base.read(path);
    if (buffer.text.length > SIZE_LIMIT) return TOO_LARGE;
    if (!buffer.encoding) {
      const saved = this.base.read(path);
      buffer.encoding = 'text' in saved ? saved.encoding : 'utf8';
      buffer.strays = 'text' in saved && hasStrayBytes(saved.text) ? { saved: saved.text } : undefined;
    }
    const text = buffer.strays ? (buffer.strays.restored ??= restoreStrayBytes(buffer.text, buffer.strays.saved)) : buffer.text;
    // Some editors hand the byte order mark over as a character.
    if (!text.startsWith('\ufeff')) return { text, encoding: buffer.encoding };
    return { text: text.slice(1), encoding: buffer.encoding.startsWith('utf16') ? buffer.encoding : 'utf8-bom' };
  }

  head(path: string): string {
    return this.bufferAt(path) ? textOrNothing(this.read(path)) : this.base.head(path);
  }

  forget(path: string): void {
    this.base.forget(path);
    this.view = undefined;
    const real = this.locate(path);
    for (const [opened, buffer] of this.buffers) if (isWithin(real, this.locate(opened))) buffer.encoding = undefined;
  }

  private bufferAt(path: string): OpenFile | undefined {
    return this.buffers.size > 0 ? this.look().files.get(this.locate(path)) : undefined;
  }

  private unsavedKind(path: string): EntryKind | undefined {
    const { unsaved } = this.look();
    return unsaved.size === 0 ? undefined : unsaved.get(this.locate(path));
  }

  /** The open files by real path, and those files and folders that exist only through them. */
  private look(): NonNullable<BufferHost['view']> {
    if (this.view) return this.view;
    const files = new Map([...this.buffers].map(([path, buffer]) => [this.locate(path), buffer]));
    const unsaved = new Map<string, EntryKind>();
    for (const file of files.keys()) {
      for (const path of ancestors(file)) {
        if (this.base.kind(path)) break;
        unsaved.set(path, path === file ? 'file' : 'folder');
      }
    }
    return (this.view = { files, unsaved });
  }

  private locate(path: string): string {
    return nearestRealPath(this.base, path);
  }
}

/**
 * The files that Loadstone sees. Paths are absolute, normalised and use `/` on every system (`C:/app/a.php`,
 * `//server/share/a.php`). Names match in their exact letter case everywhere. Answers are remembered until `forget`.
 */
export interface Host {
  /** Follows symbolic links. Undefined when nothing is there. */
  kind(path: string): EntryKind | undefined;
  realPath(path: string): string | undefined;
  /** Sorted by name; empty for a folder that is missing or unreadable. A link that leads nowhere is of the kind `other`. */
  list(folder: string): readonly Entry[];
  /** The existing path that differs from this one in letter case at most. */
  spelledOnDisk(path: string): string | undefined;
  /** Never remembered, and never blocks: a device or a pipe is a problem, not a file. */
  read(path: string): Source | ReadProblem;
  /** At least the first `HEAD_LENGTH` bytes as text, if there are so many. Empty for a file that cannot be read. */
  head(path: string): string;
  /** The `digestOf` what `read` would give for a real path, if that is known without reading. It counts as a reading. */
  recall?(file: string): string | undefined;
  /** Drops what is remembered about a path and everything below it. */
  forget(path: string): void;
}

export const HEAD_LENGTH = 200;

export function textOrNothing(source: Source | ReadProblem): string {
  return 'text' in source ? source.text : '';
}

export type EntryKind = 'file' | 'folder' | 'other';

export interface Entry {
  name: string;
  kind: EntryKind;
  isLink: boolean;
}

/** Offsets everywhere count the UTF-16 code units of `text`, which has no byte order mark. */
export interface Source {
  text: string;
  encoding: Encoding;
}

/** `latin1` is any code page. Its text has what is valid UTF-8 as such, and the rest as in stray-bytes.ts. */
export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'utf16le-unmarked' | 'utf16be-unmarked' | 'latin1';

export interface ReadProblem {
  /** Completes "The file …": "is larger than 16 MB". */
  problem: string;
}

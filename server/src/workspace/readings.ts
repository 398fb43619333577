import type { Encoding } from '../host/host.ts';
import { unpackedFunctions } from '../php/packing.ts';
import type { Known } from './fact-store.ts';

/** What an analysis has learnt from the PHP files, as plain data. */
export interface Learnt {
  /** The files that it knows only by their facts: with the digest of those, and the functions whose load programs it read. */
  files: [file: string, digest: string, encoding: Encoding | undefined, functions: number[]][];
  /** Regular expressions, of which it relies on each matching none of those files. */
  searches: [source: string, flags: string][];
}

/** Notes where an analysis has gone past a file's facts to its text. */
export class Readings {
  private readonly texts = new Set<string>();
  private readonly searches = new Map<string, RegExp>();

  noteText(file: string): void {
    this.texts.add(file);
  }

  noteSearch(pattern: RegExp): void {
    this.searches.set(String(pattern), pattern);
  }

  learnt(files: readonly string[], knownOf: (file: string) => Known | undefined): Learnt {
    return {
      files: files.flatMap((file): Learnt['files'] => {
        const known = this.texts.has(file) ? undefined : knownOf(file);
        return known?.facts ? [[file, known.digest, known.encoding, unpackedFunctions(known.facts)]] : [];
      }),
      searches: [...this.searches.values()].map(({ source, flags }) => [source, flags]),
    };
  }
}

/** A pattern for any of the texts, as they stand. */
export function anyOf(texts: readonly string[]): string {
  return `(?:${texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`;
}

import { readFromDisk } from '../../host/disk-host.ts';
import { searchText, type TextSigns } from './text-signs.ts';

/** `next` holds the index of the first file that no thread has claimed. */
export type SearchJob = { files: readonly string[]; next: Int32Array } | { pattern: RegExp };
/** By the files' indexes: what each one shows, or which of them match. */
export type SearchResult = { searched: Map<number, TextSigns> } | { matching: number[] };

/** In characters. The other thread searches the rest, and need not keep it. */
const MOST_KEPT = 100_000_000;

/** A worker's half of a `HeadStart`. It keeps the texts, since the names to look for come later. */
export class TextSearcher {
  private readonly texts = new Map<number, string>();

  answer(job: SearchJob): SearchResult {
    if ('pattern' in job) return { matching: [...this.texts].filter(([, text]) => job.pattern.test(text)).map(([index]) => index) };
    const searched = new Map<number, TextSigns>();
    let kept = 0;
    for (const [index, file] of claimed(job.files, job.next)) {
      const source = readFromDisk(file);
      if (!('text' in source)) continue;
      this.texts.set(index, source.text);
      searched.set(index, searchText(source.text));
      if ((kept += source.text.length) > MOST_KEPT) break;
    }
    return { searched };
  }
}

/** Each file goes to just one of the threads that share `next`. */
export function* claimed(files: readonly string[], next: Int32Array): Generator<[number, string]> {
  for (let index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) yield [index, files[index] as string];
}

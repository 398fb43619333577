import { readFromDisk } from '../../host/disk-host.ts';
import { searchText, type TextSigns } from './text-signs.ts';

/** Files that two threads share out between them. `next` holds the index of the first that neither has claimed. */
export interface Batch {
  files: readonly string[];
  next: Int32Array;
}

export type SearchJob = Batch | { pattern: RegExp };
/** What each file of a batch shows, or all files that match. */
export type SearchResult = { searched: Map<string, TextSigns> } | { matching: string[] };

/** In characters. The other thread searches the rest, and need not keep it. */
const MOST_KEPT = 100_000_000;

/** A worker's half of a `HeadStart`. It keeps the texts, since the names to look for come later. */
export class TextSearcher {
  private readonly texts = new Map<string, string>();
  private kept = 0;

  answer(job: SearchJob): SearchResult {
    if ('pattern' in job) return { matching: [...this.texts].filter(([, text]) => job.pattern.test(text)).map(([file]) => file) };
    const searched = new Map<string, TextSigns>();
    for (const file of this.kept > MOST_KEPT ? [] : claimed(job)) {
      const source = readFromDisk(file);
      if (!('text' in source)) continue;
      this.texts.set(file, source.text);
      searched.set(file, searchText(source.text));
      if ((this.kept += source.text.length) > MOST_KEPT) break;
    }
    return { searched };
  }
}

/** Each file goes to just one of the threads. */
export function* claimed({ files, next }: Batch): Generator<string> {
  for (let index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) yield files[index] as string;
}

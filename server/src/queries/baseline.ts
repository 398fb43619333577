import { type Host, textOrNothing } from '../host/host.ts';
import { relative, resolve } from '../host/paths.ts';
import { hasStrayBytes, toBytes } from '../host/stray-bytes.ts';
import { parseJson } from '../workspace/json-file.ts';
import type { Diagnostic } from './answers.ts';

const VERSION = 1;
const LONGEST_TEXT = 200;

/** Findings that are known by their file, code and marked text, so that neither a moved line nor a reworded message matters. */
export interface BaselineEntry {
  /** Absolute here; relative to the baseline's folder when written. */
  file: string;
  code: string;
  text: string;
  count: number;
}

type Finding = Pick<Diagnostic, 'code' | 'location'>;
type Reader = Pick<Host, 'read'>;

/** The message completes "The baseline FILE …". */
export class BaselineProblem extends Error {}

/** The findings that a project has accepted for now. `folder` is the real path of the folder that holds the baseline's file. */
export class Baseline {
  private readonly entries = new Map<string, BaselineEntry>();

  constructor(private readonly folder: string, entries: Iterable<BaselineEntry> = []) {
    for (const entry of entries) {
      this.entries.set(keyOf(entry), { ...entry, count: entry.count + (this.entries.get(keyOf(entry))?.count ?? 0) });
    }
  }

  /** Throws `BaselineProblem`. */
  static parse(source: string, folder: string): Baseline {
    return new Baseline(folder, entriesIn(source)
      .map(({ file, code, text, count }) => ({ file: resolve(folder, file), code, text, count })));
  }

  /** The findings beyond those recorded. Of several that look alike, the last ones count as new. */
  filter<T extends Finding>(findings: readonly T[], reader: Reader): T[] {
    const entryOf = describer(reader);
    const seen = new Map<string, number>();
    return findings.filter((finding) => {
      const key = keyOf(entryOf(finding));
      const count = (seen.get(key) ?? 0) + 1;
      seen.set(key, count);
      return count > (this.entries.get(key)?.count ?? 0);
    });
  }

  /** The entries that these findings do not use up, with the count that is left. */
  unmatched(findings: readonly Finding[], reader: Reader): BaselineEntry[] {
    const found = new Baseline(this.folder).with(findings, reader).entries;
    return [...this.entries].map(([key, entry]) => ({ ...entry, count: entry.count - (found.get(key)?.count ?? 0) }))
      .filter(({ count }) => count > 0);
  }

  with(findings: readonly Finding[], reader: Reader): Baseline {
    return new Baseline(this.folder, [...this.entries.values(), ...findings.map(describer(reader))]);
  }

  without(isDropped: (file: string) => boolean): Baseline {
    return new Baseline(this.folder, [...this.entries.values()].filter(({ file }) => !isDropped(file)));
  }

  /** Sorted, with one entry on each line, so that it makes small diffs and merges well. */
  toString(): string {
    const lines = [...this.entries.values()]
      .map(({ file, code, text, count }) => `\n    ${JSON.stringify({ file: relative(this.folder, file), code, text, count })}`);
    return `{\n  "version": ${VERSION},\n  "entries": [${lines.sort().join(',')}\n  ]\n}\n`;
  }
}

function keyOf({ file, code, text }: BaselineEntry): string {
  return `${file}\0${code}\0${text}`;
}

/** White space is evened out, since formatters and git's line end conversion change it. */
function describer(reader: Reader): (finding: Finding) => BaselineEntry {
  let last = { file: '', text: '', isBytes: false };
  return ({ code, location: { file, start, end } }) => {
    if (last.file !== file) {
      const source = reader.read(file);
      const text = textOrNothing(source);
      last = { file, text, isBytes: 'text' in source && !source.encoding.startsWith('utf16') && hasStrayBytes(text) };
    }
    // In the format, the text of a file that is not UTF-8 throughout has one character for each byte.
    const marked = last.isBytes ? toBytes(last.text.slice(start, end)).toString('latin1') : last.text.slice(start, end);
    return { file, code, text: marked.replace(/\s+/g, ' ').trim().slice(0, LONGEST_TEXT), count: 1 };
  };
}

function entriesIn(source: string): BaselineEntry[] {
  const parsed = parseJson(source) as { version?: unknown; entries?: unknown } | null | undefined;
  if (parsed === undefined) throw new BaselineProblem(/^<{7} /m.test(source) ? 'has an unresolved merge conflict' : 'is not valid JSON');
  const { version, entries } = parsed ?? {};
  if (typeof version === 'number' && version > VERSION) {
    throw new BaselineProblem(`has version ${version}, which needs a newer Loadstone: this one reads version ${VERSION}`);
  }
  if (version !== VERSION || !Array.isArray(entries)) throw new BaselineProblem(`lacks "version": ${VERSION} or a list of "entries"`);
  if (entries.every(isEntry)) return entries;
  const position = entries.findIndex((entry) => !isEntry(entry)) + 1;
  throw new BaselineProblem(`is damaged: entry ${position} needs a "file", a "code", a "text" and a "count" of 1 or more`);
}

function isEntry(value: unknown): value is BaselineEntry {
  const { file, code, text, count }: Partial<Record<keyof BaselineEntry, unknown>> = value ?? {};
  return [file, code, text].every((field) => typeof field === 'string') && Number.isInteger(count) && Number(count) > 0;
}

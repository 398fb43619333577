import type { Span } from '../../php/facts.ts';
import type { Edit, Fix, TextChange } from '../edit.ts';
import { FixRefused } from '../edit.ts';

/** A change to a text that is known from the context. */
export interface Change extends Span {
  text: string;
}

export function replace({ start, end }: Span, text: string): Change {
  return { start, end, text };
}

export function insert(offset: number, text: string): Change {
  return { start: offset, end: offset, text };
}

export function inFile(file: string, changes: readonly Change[]): TextChange[] {
  return changes.map((change) => ({ ...change, file }));
}

export function fixInFile(title: string, safe: boolean, file: string, changes: () => readonly Change[]): Fix {
  return { title, safe, edit: () => combine({ changes: inFile(file, changes()) }) };
}

/** One edit whose changes are sorted and do not touch, so that the order in which a client applies them cannot matter. */
export function combine(...edits: Edit[]): Edit {
  const sorted = edits.flatMap((edit) => edit.changes)
    .sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.start - b.start || a.end - b.end);
  const changes: TextChange[] = [];
  for (const change of sorted) {
    const last = changes.at(-1);
    if (last?.file !== change.file || last.end < change.start) changes.push({ ...change });
    else if (last.end === change.start) Object.assign(last, { end: change.end, text: last.text + change.text });
    else throw new FixRefused(`Two of its changes to ${change.file} overlap.`);
  }
  return { ...edits.reduce((all, edit) => ({ ...all, ...edit })), changes };
}

/** The part of `text` in `span`, with those of the changes that fall in it. */
export function changedSlice(text: string, span: Span, changes: readonly Change[]): string {
  let result = '';
  let offset = span.start;
  for (const change of changes.filter((candidate) => contains(span, candidate)).sort((a, b) => a.start - b.start)) {
    result += text.slice(offset, change.start) + change.text;
    offset = change.end;
  }
  return result + text.slice(offset, span.end);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

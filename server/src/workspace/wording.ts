import { bisect } from '../php/bisect.ts';
import type { FileFacts, Span } from '../php/facts.ts';
import { tokenizeBriefly } from '../php/tokens/tokenize.ts';
import type { Location } from './location.ts';
import type { Workspace } from './workspace.ts';

/** What may stand between two tokens. */
const BLANK = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|(?://|#(?!\[)).*(?!.))*`;
/** In characters, as far as a short statement goes. */
const NEARBY = 400;

const commentsByFacts = new WeakMap<FileFacts, readonly Span[]>();

/** A pattern for a search of whole files, which are too many to split into tokens. Each `\s*` in it also passes over comments. */
export function acrossComments(source: string, flags: string): RegExp {
  return new RegExp(source.replaceAll(String.raw`\s*`, BLANK), flags);
}

/** The code in a place. Here and below, each comment in it is one space. A comment in which it starts or ends is read as code. */
export function codeIn(workspace: Workspace, { file, start, end }: Location): string {
  const { text, comments } = read(workspace, file);
  let [code, at] = ['', start];
  for (let index = firstFrom(comments, start), next = comments[index]; next && next.end <= end; next = comments[++index]) {
    code += `${text.slice(at, next.start)} `;
    at = next.end;
  }
  return code + text.slice(at, end);
}

/** So many characters of the code that follows a place. */
export function codeAfter(workspace: Workspace, { file, end }: Pick<Location, 'file' | 'end'>, length = NEARBY): string {
  const { text, comments } = read(workspace, file);
  let [code, at] = ['', end];
  for (let index = firstFrom(comments, end), next = comments[index]; next && code.length + next.start - at < length; next = comments[++index]) {
    code += `${text.slice(at, next.start)} `;
    at = next.end;
  }
  return code + text.slice(at, at + length - code.length);
}

/** So many characters of the code that leads up to a place. */
export function codeBefore(workspace: Workspace, { file, start }: Pick<Location, 'file' | 'start'>, length = NEARBY): string {
  const { text, comments } = read(workspace, file);
  let [code, at] = ['', start];
  const later = bisect(comments.length, (index) => (comments[index] as Span).end > start);
  for (let index = later - 1, last = comments[index]; last && code.length + at - last.end < length; last = comments[--index]) {
    code = ` ${text.slice(last.end, at)}${code}`;
    at = last.start;
  }
  return text.slice(Math.max(0, at - length + code.length), at) + code;
}

export function isInComment(workspace: Workspace, file: string, offset: number): boolean {
  const { comments } = read(workspace, file);
  return (comments[firstFrom(comments, offset + 1) - 1]?.end ?? 0) > offset;
}

/** Only the tokenizer can tell a comment from the same characters in a string or in markup. */
function read(workspace: Workspace, file: string): { text: string; comments: readonly Span[] } {
  const [facts, text] = [workspace.facts(file), workspace.text(file) ?? ''];
  let comments = commentsByFacts.get(facts);
  if (!comments) commentsByFacts.set(facts, (comments = tokenizeBriefly(text, workspace.projectOf(file).settings).comments));
  return { text, comments };
}

function firstFrom(comments: readonly Span[], offset: number): number {
  return bisect(comments.length, (index) => (comments[index] as Span).start >= offset);
}

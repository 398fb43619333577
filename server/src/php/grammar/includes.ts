import type { IncludeSite, Span } from '../facts.ts';
import { textOf } from '../folding.ts';
import { ownString } from '../own-string.ts';
import { Code } from '../packing/codes.ts';
import { Token, TYPES } from '../tokens/token.ts';
import type { Tokens } from '../tokens/tokens.ts';
import type { FileBuilder } from './file-builder.ts';
import { Feature } from './features.ts';

export function readInclude(file: FileBuilder): Feature {
  const { start, index, out, frame, guards, tokens } = file;
  const mark = out.length;
  const include: IncludeSite = {
    keyword: TYPES[file.token] as IncludeSite['keyword'],
    start,
    end: start,
    path: { start, end: start },
    within: frame.index,
    silenced: frame.silencers > 0,
    valueUsed: true,
    tail: '',
    guards: guards.length > 0 ? guards : undefined,
    branchEnd: undefined,
    intendedPath: undefined,
  };
  const site = file.facts.includes.push(include) - 1;
  file.next();
  file.expression();
  include.end = file.end;
  include.path = withoutParentheses(tokens, index + 1, file.index - 1);
  // An include binds more loosely than any operator, and a boolean is never a path.
  if (file.beforeTests > 0) include.intendedPath = { start: tokens.start(index + 1), end: file.beforeTests };
  const path = out.readBack(mark);
  include.tail = ownString(textOf(path.op === 'concat' ? path.parts.at(-1) : path) ?? '');
  file.noteLoading();
  out.codeWith(Code.include, site);
  file.link();
  return Feature.include;
}

function withoutParentheses(tokens: Tokens, first: number, last: number): Span {
  const isWrapped = tokens.at(first) === Token['('] && tokens.closingParenthesis(first) === last;
  return isWrapped ? withoutParentheses(tokens, first + 1, last - 1) : { start: tokens.start(first), end: tokens.end(last) };
}

import type { IncludeSite, Reference } from '../facts.ts';
import { fixedTextOf, textOf } from '../folding.ts';
import type { Expression } from '../load-program.ts';
import { calleeOf, withinRealpath } from '../name-scope.ts';
import { endsInPhpName } from '../named-files.ts';
import { ownString } from '../own-string.ts';
import { Code } from '../packing/codes.ts';
import { Token, TYPES } from '../tokens/token.ts';
import type { Tokens } from '../tokens/tokens.ts';
import type { FileBuilder } from './file-builder.ts';
import { Feature } from './features.ts';
import type { Assigned } from './variables.ts';
import { wordAt } from './words.ts';

export function readInclude(file: FileBuilder): Feature {
  const { start, index, out, frame, guards, tokens } = file;
  const mark = out.length;
  const include: IncludeSite = {
    keyword: TYPES[file.token] as IncludeSite['keyword'],
    start,
    end: start,
    path: { start, end: start },
    innerPath: undefined,
    within: frame.index,
    silenced: frame.silencers > 0,
    valueUsed: true,
    tail: '',
    digest: 0,
    guards: guards.length > 0 ? guards : undefined,
    branchEnd: undefined,
    intendedPath: undefined,
    assignment: undefined,
  };
  const site = file.facts.includes.push(include) - 1;
  file.next();
  file.expression();
  include.end = file.end;
  const [first, last] = withoutParentheses(tokens, index + 1, file.index - 1);
  include.path = { start: tokens.start(first), end: tokens.end(last) };
  include.digest = digestOf(tokens, first, last);
  // An include binds more loosely than any operator, and a boolean is never a path.
  if (file.beforeTests > 0) include.intendedPath = { start: tokens.start(index + 1), end: file.beforeTests };
  const operand = out.readBack(mark);
  const path = withinRealpath(operand, file.facts.references) ?? operand;
  if (path !== operand) include.innerPath = { start: tokens.start(first + 2), end: tokens.end(last - 1) };
  const held = path.op === 'variable' ? heldBy(file, path.start, path.start + 1 + path.name.length) : undefined;
  if (held) {
    include.assignment = { start: held.start, end: held.end, value: { start: held.valueStart, end: held.end } };
    include.tail = held.tail;
  } else {
    include.tail = tailOf(path, file.facts.references);
  }
  file.noteLoading();
  out.codeWith(Code.include, site);
  file.link();
  return Feature.include;
}

/**
 * What an include of the variable needs to know of the assignment that has just been read.
 * @param target the index of the variable's token
 * @param first that of the value's first
 * @param mark where the value is written
 */
export function assignedBy(file: FileBuilder, target: number, first: number, mark: number): Assigned {
  const { text, tokens, end, out, facts, frame } = file;
  // A copy of a file's name is as good as the variable that it was first given to.
  const original = file.index === first + 1 && tokens.at(first) === Token.variable ? heldBy(file, tokens.start(first), end) : undefined;
  if (original && original.tail !== '') return { ...original, branches: frame.branches, since: tokens.start(target) };
  const tail = endsInPhpName(text, end) ? tailOf(out.readBack(mark), facts.references) : '';
  const start = tokens.start(target);
  return { start, valueStart: tokens.start(first), end, branches: frame.branches, since: start, tail };
}

/** The assignment that the variable in this place has its value from. One in a branch that has ended gives only one of its values. */
function heldBy({ variables, text, units, frame, branchEnds }: FileBuilder, start: number, end: number): Assigned | undefined {
  const held = variables.useOf(wordAt(text, units, start + 1, end))?.assigned;
  return held && held.branches <= frame.branches && (branchEnds[held.branches] ?? 0) <= held.since ? held : undefined;
}

function tailOf(path: Expression, references: readonly Reference[]): string {
  const format = path.op === 'call' && calleeOf(path, references) === 'sprintf' ? textOf(path.args?.[0]?.value) : undefined;
  if (format !== undefined) return ownString(format.slice(Math.max(0, format.lastIndexOf('%'))).replace(/^%[^a-z]*[a-z]?/i, ''));
  const texts = (path.op === 'concat' ? path.parts : [path]).map((part) => fixedTextOf(part, references));
  return ownString(texts.slice(texts.lastIndexOf(undefined) + 1).join(''));
}

/** It stays a small integer, which V8 keeps in the object itself. */
function digestOf(tokens: Tokens, first: number, last: number): number {
  let digest = 0;
  for (let index = first; index <= last; index++) {
    for (let at = tokens.start(index); at < tokens.end(index); at++) digest = (digest * 257 + tokens.source.charCodeAt(at)) % 1_073_741_789;
  }
  return digest;
}

function withoutParentheses(tokens: Tokens, first: number, last: number): [first: number, last: number] {
  const isWrapped = tokens.at(first) === Token['('] && tokens.closingParenthesis(first) === last;
  return isWrapped ? withoutParentheses(tokens, first + 1, last - 1) : [first, last];
}

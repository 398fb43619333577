import type { IncludeSite } from '../facts.ts';
import type { Statement } from '../load-program.ts';
import { checksOf, checksThatDecide, EXTENSION, guardsAfter, raisesFlag, switchesOf } from '../notes/checks.ts';
import { NO_CHECKS } from '../notes/outcomes.ts';
import { Code, Flag } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { readBody, takeEnd, writeEmptyBody } from './blocks.ts';
import type { FileBuilder } from './file-builder.ts';
import { keepChecks, noteUnused, noteWrite } from './value-uses.ts';
import { Feature } from './features.ts';

const ENDS_THEN = tableOf(['elseif', 'else', 'endif']);
const ENDS_LOOP = tableOf(['endwhile', 'endfor', 'endforeach']);
const NO_GUARDS = NO_CHECKS.whenTrue;

/** `check() or die` guards the rest of its block, as an `if` would. */
export function readBareExpression(file: FileBuilder): Feature {
  const { out } = file;
  const mark = out.length;
  const features = file.expression();
  // Nothing takes the value of a lone variable, as in `global $a; $b;`.
  if (features & Feature.variable) {
    out.length = mark;
    out.code(Code.null);
  }
  if (features & Feature.check) file.addGuards(guardsAfter(out.readBack(mark), file.facts.references));
  noteUnused(file, features, mark);
  out.code(Code.expression);
  return features & (Feature.stops | Feature.work);
}

/** @param hasColons it goes on an `if` of the alternative syntax, which takes the `endif` */
export function readIf(file: FileBuilder, hasColons = false): Feature {
  const { out, facts: { includes, references } } = file;
  const [mark, keyword] = [out.length, file.index];
  file.next();
  const features = file.parenthesized();
  noteUnused(file, features, mark);
  const test = features & (Feature.check | Feature.constant) ? out.readBack(mark) : undefined;
  const { whenTrue, whenFalse } = test && features & Feature.check ? checksOf(test, references) : NO_CHECKS;
  const [firstInclude, body, isAlternative] = [includes.length, out.length, hasColons || file.isAt(Token[':'])];
  let outer = file.enterBranch(whenTrue);
  if (test) file.addGuards(switchesOf(test, references));
  const then = readBody(file, ENDS_THEN);
  const afterThen = file.leaveBranch(outer);
  if (includes.length > firstInclude && !isAlwaysTaken(file, keyword)) {
    for (let index = firstInclude; index < includes.length; index++) (includes[index] as IncludeSite).branchEnd ??= file.end;
  }
  if (whenTrue.length + whenFalse.length > 0 && test) {
    const kept = checksThatDecide(test, references);
    // A kept test for an extension silences the whole file, so it takes the plainer sign.
    const mayName = whenTrue.length > 0 && !whenTrue.includes(EXTENSION);
    if (kept.length > 0 && raisesFlag(out.readBack<Statement[]>(body), mayName)) for (const check of kept) keepChecks(file, check);
  }
  outer = file.enterBranch(whenFalse);
  if (test) file.addGuards(switchesOf(test, references, false));
  const otherwise = readElse(file, isAlternative);
  const afterElse = file.leaveBranch(outer);
  if (isAlternative && !hasColons) takeEnd(file, Token.endif);
  if (afterElse !== outer && then & Feature.stops) file.guards = afterElse;
  else if (afterThen !== outer && otherwise & Feature.stops) file.guards = afterThen;
  out.code(Code.if);
  return then & otherwise;
}

/** `if (true)` and `if (1)` make a block, and no branch. */
function isAlwaysTaken({ tokens }: FileBuilder, keyword: number): boolean {
  return tokens.at(keyword) === Token.if && tokens.at(keyword + 3) === Token[')'] && /^(true|1)$/i.test(tokens.text(keyword + 2));
}

function readElse(file: FileBuilder, hasColons: boolean): Feature {
  if (file.accept(Token.else)) return readBody(file, hasColons ? ENDS_THEN : undefined);
  if (file.token !== Token.elseif) {
    writeEmptyBody(file);
    return Feature.none;
  }
  file.out.code(Code.begin);
  file.descend();
  const features = readIf(file, hasColons);
  file.depth--;
  file.out.code(Code.end);
  return features;
}

export function readWhile(file: FileBuilder): void {
  const mark = file.out.length;
  file.next();
  const test = file.parenthesized();
  noteUnused(file, test, mark);
  const outer = file.enterBranch(file.checksSince(mark, test).whenTrue);
  file.out.codeWith(Code.list, 0);
  readLoopBody(file, Token.endwhile, outer);
  file.out.code(Code.loop);
}

export function readDo(file: FileBuilder): void {
  file.next();
  const outer = file.enterBranch(NO_GUARDS);
  readBody(file);
  file.leaveBranch(outer);
  file.take(Token.while);
  const mark = file.out.length;
  noteUnused(file, file.parenthesized(), mark);
  file.take(Token[';']);
  file.out.code(Code.do);
}

export function readFor(file: FileBuilder): void {
  const { out } = file;
  file.next();
  file.take(Token['(']);
  readList(file, Token[';'], readBareExpression);
  const mark = out.length;
  let test = Feature.none;
  const tests = readList(file, Token[';'], () => {
    const { length } = out;
    noteUnused(file, (test = file.expression()), length);
  });
  if (tests === 0) out.code(Code.nothing);
  if (tests > 1) out.codeOfList(Code.unknown, tests);
  const outer = file.enterBranch(file.checksSince(mark, test).whenTrue);
  out.codeWith(Code.list, readList(file, Token[')'], () => file.expression()));
  readLoopBody(file, Token.endfor, outer);
  out.code(Code.loop);
}

/** Takes the closer too. Returns how many there were. */
function readList(file: FileBuilder, closer: Token, read: (file: FileBuilder) => unknown): number {
  let count = 0;
  for (; count === 0 ? file.token !== closer : file.accept(Token[',']); count++) read(file);
  file.take(closer);
  return count;
}

export function readForeach(file: FileBuilder): void {
  const { out } = file;
  file.next();
  file.take(Token['(']);
  const [first, mark] = [file.index, out.length];
  const subject = file.expression();
  const end = out.length;
  file.take(Token.as);
  let flags = readLoopVariable(file);
  if (file.accept(Token['=>'])) flags = Flag.keyed | readLoopVariable(file);
  if (flags & Flag.byReference) noteWrite(file, subject, first, mark, end, false);
  file.take(Token[')']);
  readLoopBody(file, Token.endforeach, file.enterBranch(NO_GUARDS));
  out.codeWith(Code.foreach, flags);
}

function readLoopVariable(file: FileBuilder): Flag {
  const flags = file.accept(Token['&']) ? Flag.byReference : Flag.none;
  readTarget(file);
  return flags;
}

/** An operand that is assigned or unset. */
export function readTarget(file: FileBuilder): void {
  const { index, out: { length: mark } } = file;
  noteWrite(file, file.operand(), index, mark, file.out.length, false);
}

function readLoopBody(file: FileBuilder, closer: Token, outer: readonly string[]): void {
  const isAlternative = file.token === Token[':'];
  readBody(file, ENDS_LOOP);
  file.leaveBranch(outer);
  if (isAlternative) takeEnd(file, closer);
}

import { MAX_CHAIN } from '../limits.ts';
import { withName } from '../notes/effects.ts';
import { noteTopStatement } from '../notes/signs.ts';
import { Code } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { readBlock, readUntil, takeEnd } from './blocks.ts';
import { readBareExpression, readDo, readFor, readForeach, readIf, readTarget, readWhile } from './control-flow.ts';
import type { FileBuilder } from './file-builder.ts';
import { readPlainVariable, readVariable } from './members.ts';
import { noteKept } from './value-uses.ts';
import { readKeptValue } from './signatures.ts';
import { readSwitch } from './switches.ts';
import { Feature } from './features.ts';
import { readTry } from './try.ts';

const ENDS_DECLARE = tableOf(['enddeclare']);

/** Any but a declaration. */
export function readStatement(file: FileBuilder): Feature {
  const { token, start, out, facts } = file;
  const mark = out.length;
  file.descend();
  const features = readByKeyword(file);
  file.depth--;
  if (file.frame.blocks === 0 && facts.signs.firstSideEffect === undefined && token !== Token['{'] && (token !== Token.inline || features & Feature.work)) {
    noteTopStatement(facts, { start, end: file.end }, features & Feature.work ? undefined : out.statementsFrom(mark));
  }
  return features;
}

function readByKeyword(file: FileBuilder): Feature {
  const { token, out } = file;
  switch (token) {
    case Token['{']: return readBlock(file);
    case Token.if: return readIf(file);
    case Token.return: return readReturn(file);
    case Token.inline: return readInline(file);
    case Token.declare: return readDeclare(file);
    case Token.break: case Token.continue: return readJump(file);
    case Token.foreach: readForeach(file); break;
    case Token.for: readFor(file); break;
    case Token.while: readWhile(file); break;
    case Token.do: readDo(file); break;
    case Token.switch: readSwitch(file); break;
    case Token.try: readTry(file); break;
    case Token[';']: file.next(); break;
    case Token.echo: out.codeOfList(Code.output, readEach(file, readValue)); break;
    case Token.global: out.codeOfList(Code.global, readEach(file, readGlobal)); break;
    case Token.unset: readUnset(file); break;
    case Token.goto:
      file.next();
      takeEnd(file, Token.name);
      out.code(Code.lost);
      break;
    default:
      if (token === Token.static && file.peek() === Token.variable) {
        readEach(file, readStatic);
      } else if (token === Token.name && file.peek() === Token[':']) {
        file.seek(file.index + 2);
        out.code(Code.lost);
      } else {
        const features = readBareExpression(file);
        file.take(Token[';']);
        return features;
      }
  }
  return Feature.none;
}

/** A keyword, a list and a semicolon. Returns the length of the list. */
function readEach(file: FileBuilder, read: (file: FileBuilder) => void): number {
  let count = 0;
  do {
    file.next();
    read(file);
    count++;
  } while (file.token === Token[',']);
  file.take(Token[';']);
  return count;
}

function readValue(file: FileBuilder): void {
  file.expression();
}

function readGlobal(file: FileBuilder): void {
  const { facts } = file.frame;
  facts.globalsUsed = withName(facts.globalsUsed, file.token === Token.variable ? file.word(1).text : '*');
  readVariable(file);
}

/** Its value comes first, as when it runs. */
function readStatic(file: FileBuilder): void {
  const { index, out } = file;
  const mark = out.length;
  file.take(Token.variable);
  if (file.accept(Token['='])) noteKept(file, file.expression(), mark);
  else out.code(Code.nothing);
  const after = file.index;
  file.seek(index);
  readPlainVariable(file, 1);
  file.seek(after);
  out.code(Code.static);
}

function readUnset(file: FileBuilder): void {
  let count = 0;
  file.next();
  file.take(Token['(']);
  do {
    readTarget(file);
    count++;
  } while (file.accept(Token[',']) && file.token !== Token[')']);
  takeEnd(file, Token[')']);
  file.out.codeOfList(Code.unset, count);
}

function readReturn(file: FileBuilder): Feature {
  const { out, frame } = file;
  const mark = out.length;
  let features = Feature.none;
  file.next();
  if (file.token === Token[';']) {
    out.code(Code.nothing);
  } else {
    noteKept(file, (features = file.expression()), mark);
    // `if (…) return false;` is how a script for PHP's own web server passes a request on.
    if (frame.index === 0 && !(frame.branches > 0 && features & Feature.boolean)) file.facts.signs.returnsValue = true;
  }
  file.take(Token[';']);
  frame.mayHaveReturned = true;
  out.code(Code.return);
  return Feature.stops | (features & Feature.work);
}

function readJump(file: FileBuilder): Feature {
  const code = file.token === Token.break ? Code.break : Code.continue;
  file.next();
  const given = file.token === Token[';'] ? undefined : readKeptValue(file);
  const levels = given?.op === 'literal' && typeof given.value === 'number' ? given.value : 1;
  file.take(Token[';']);
  file.out.codeWith(code, Math.min(Math.max(levels, 1), MAX_CHAIN));
  return Feature.stops;
}

function readDeclare(file: FileBuilder): Feature {
  const { frame, guards } = file;
  file.next();
  file.take(Token['(']);
  do {
    if (file.written().toLowerCase() === 'strict_types') file.facts.signs.mustComeFirst = true;
    file.take(Token.name);
    file.take(Token['=']);
    readKeptValue(file);
  } while (file.accept(Token[',']));
  file.take(Token[')']);
  const isAlternative = file.accept(Token[':']);
  frame.blocks++;
  const features = isAlternative ? readUntil(file, ENDS_DECLARE) : readStatement(file);
  frame.blocks--;
  file.guards = guards;
  if (isAlternative) takeEnd(file, Token.enddeclare);
  return features;
}

/** Text outside the PHP tags. Only at the top level does it count whether that is more than white space. */
function readInline(file: FileBuilder): Feature {
  const { start, stop, facts: { signs } } = file;
  const isMarkup = file.frame.index > 0 || /[^ \t\r\n\f\v\ufeff]/.test(file.written());
  file.next();
  file.out.code(Code.inline);
  if (file.frame.index > 0) return Feature.work;
  const closingTag = isMarkup ? -1 : file.text.lastIndexOf('?>', start);
  if (isMarkup) signs.hasMarkup = true;
  else signs.strayOutput.push({ start: closingTag < 0 ? start : closingTag, end: stop });
  return isMarkup ? Feature.work : Feature.none;
}

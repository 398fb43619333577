import { Code, Flag } from '../packing/codes.ts';
import { nextEntry } from '../tokens/resume.ts';
import { Token, TYPES } from '../tokens/token.ts';
import { attempt, hasTooManyErrors } from './attempt.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { Feature } from './features.ts';

/** Also `list()`. */
export function readArray(file: FileBuilder): Feature {
  const closer = file.token === Token['['] ? Token[']'] : Token[')'];
  file.next();
  if (closer === Token[')']) file.take(Token['(']);
  let count = 0;
  while (file.token !== closer) {
    count++;
    if (file.token === Token[',']) writeUnknownItem(file, Flag.none);
    else if (!file.recovers) readItem(file);
    else if (!readItemOrLose(file, closer)) continue;
    if (!file.accept(Token[','])) break;
  }
  file.take(closer);
  file.out.codeOfList(Code.array, count);
  file.link();
  return Feature.work;
}

function readItem(file: FileBuilder): void {
  let flags = file.accept(Token['...']) ? Flag.spread : Flag.none;
  flags |= readValue(file);
  if (flags === Flag.none && file.accept(Token['=>'])) flags = Flag.keyed | readValue(file);
  file.out.codeWith(Code.item, flags);
}

function readValue(file: FileBuilder): Flag {
  if (!file.accept(Token['&'])) {
    file.expression();
    return Flag.none;
  }
  file.operand();
  return Flag.byReference;
}

/** In an array with an entry on each line, a broken entry costs only itself. False if the next one follows without a comma. */
function readItemOrLose(file: FileBuilder, closer: Token): boolean {
  const { index } = file;
  const isRead = attempt(file, () => {
    readItem(file);
    if (file.token !== Token[','] && file.token !== closer) throw SYNTAX_ERROR;
    return true;
  });
  if (isRead) return true;
  const next = hasTooManyErrors(file) ? undefined : nextEntry(file.tokens, index, TYPES[closer] as string);
  if (next === undefined) throw SYNTAX_ERROR;
  file.seek(next);
  writeUnknownItem(file, Flag.spread);
  return false;
}

function writeUnknownItem({ out }: FileBuilder, flags: Flag): void {
  out.codeOfList(Code.unknown, 0);
  out.codeWith(Code.item, flags);
}

import { Code } from '../packing/codes.ts';
import { Token } from '../tokens/token.ts';
import { readBody, writeEmptyBody } from './blocks.ts';
import { referToClass } from './classes.ts';
import { readTarget } from './control-flow.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';

/** What PHP throws for a missing class, function or constant. */
const CATCHES_MISSING_NAMES = /^(?:error|throwable)$/i;

export function readTry(file: FileBuilder): void {
  const { out } = file;
  file.next();
  readInner(file, survivesMissingNames(file) ? ['*'] : []);
  let count = 0;
  for (; file.accept(Token.catch); count++) {
    file.take(Token['(']);
    do referToClass(file, 'catch');
    while (file.accept(Token['|']));
    if (file.token === Token.variable) readTarget(file);
    else out.code(Code.nothing);
    file.take(Token[')']);
    file.frame.branches++;
    readInner(file, []);
    file.frame.branches--;
    out.code(Code.handler);
  }
  out.codeWith(Code.list, count);
  if (file.accept(Token.finally)) readInner(file, []);
  else writeEmptyBody(file);
  out.code(Code.try);
}

/** A block that always runs, though PHP hoists nothing from it. */
function readInner(file: FileBuilder, names: readonly string[]): void {
  const { frame, guards } = file;
  if (file.token !== Token['{']) throw SYNTAX_ERROR;
  file.addGuards(names);
  frame.blocks++;
  readBody(file);
  frame.blocks--;
  file.guards = guards;
}

/** Looks ahead from the body's opening brace. */
function survivesMissingNames({ tokens, index: open, names }: FileBuilder): boolean {
  for (let index = tokens.closingBrace(open) + 1; tokens.at(index) === Token.catch; index = tokens.closingBrace(index) + 1) {
    for (; index < tokens.count && tokens.at(index) !== Token['{']; index++) {
      if (tokens.at(index) === Token.name && CATCHES_MISSING_NAMES.test(names.resolve('class', tokens.text(index)).name)) return true;
    }
  }
  return false;
}

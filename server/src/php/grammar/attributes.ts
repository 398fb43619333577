import { KEYWORDS, Token } from '../tokens/token.ts';
import { readArguments } from './calls.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';

/** The index of the first token of some attributes. They are read once it is known what they belong to. */
export type Attributes = number | undefined;

export function skipAttributes(file: FileBuilder): Attributes {
  if (file.token !== Token['#[']) return undefined;
  const { index } = file;
  for (let depth = 0; depth > 0 || file.isAt(Token['#[']); file.next()) {
    if (file.isAt(Token['#[']) || file.isAt(Token['['])) depth++;
    else if (file.isAt(Token[']'])) depth--;
    else if (file.isAt(Token.end)) throw SYNTAX_ERROR;
  }
  return index;
}

export function referToAttributes(file: FileBuilder, attributes: Attributes): void {
  if (attributes === undefined) return;
  const { index, out, frame } = file;
  const aside = out.beginAside();
  file.seek(attributes);
  frame.defaults++;
  while (file.accept(Token['#['])) {
    do {
      if (file.token !== Token.name && !KEYWORDS.includes(file.token)) throw SYNTAX_ERROR;
      file.refer('class', file.meaningOf('class', file.word()), 'attribute');
      readArguments(file);
    } while (file.accept(Token[',']) && !file.isAt(Token[']']));
    file.take(Token[']']);
  }
  frame.defaults--;
  out.discardAside(aside);
  file.seek(index);
}

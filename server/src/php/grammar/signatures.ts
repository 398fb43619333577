import type { Expression } from '../load-program.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { noteKept } from './value-uses.ts';
import { Role } from './roles.ts';

const MODIFIERS = tableOf(['public', 'protected', 'private', 'static', 'abstract', 'final', 'readonly', 'var']);

export enum Modifier {
  none = 0,
  some = 1,
  static = 2,
  private = 4,
}

export function readModifiers(file: FileBuilder): Modifier {
  let modifiers = Modifier.none;
  for (let { token } = file; MODIFIERS[token] !== 0; { token } = file) {
    modifiers |= Modifier.some | (token === Token.static ? Modifier.static : token === Token.private ? Modifier.private : Modifier.none);
    file.next();
    // As in `private(set)`.
    if (file.token === Token['('] && file.peek(2) === Token[')']) file.seek(file.index + 3);
  }
  return modifiers;
}

/** Of a parameter or a property, if it has one. */
export function referToOptionalType(file: FileBuilder): void {
  const { token } = file;
  if (token !== Token.variable && token !== Token['&'] && token !== Token['...']) referToType(file);
}

export function referToType(file: FileBuilder): void {
  file.accept(Token['?']);
  do {
    if (!file.accept(Token['('])) {
      referToSingleType(file);
      continue;
    }
    do referToSingleType(file);
    while (file.accept(Token['&']));
    file.take(Token[')']);
  } while (file.accept(Token['|']) || (file.peek() !== Token.variable && file.peek() !== Token['...'] && file.accept(Token['&'])));
}

function referToSingleType(file: FileBuilder): void {
  const { token } = file;
  const word = token === Token.name ? file.word() : undefined;
  if (word && !(word.role & Role.reservedType)) file.refer('class', file.meaningOf('class', word), 'type');
  else if (word || token === Token.array || token === Token.callable || token === Token.static) file.next();
  else throw SYNTAX_ERROR;
}

/** The default of a constant, property or parameter, if it has one. */
export function readDefault(file: FileBuilder): Expression | undefined {
  if (!file.accept(Token['='])) return undefined;
  const { frame, guards } = file;
  frame.defaults++;
  const value = readKeptValue(file);
  frame.defaults--;
  file.guards = guards;
  return value;
}

/** An expression that the facts hold, and no program. */
export function readKeptValue(file: FileBuilder): Expression {
  const { out } = file;
  const aside = out.beginAside();
  noteKept(file, file.expression(), aside);
  const value = out.readBack(aside);
  out.discardAside(aside);
  return value;
}

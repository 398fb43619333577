import { Code } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import type { FileBuilder } from './file-builder.ts';
import { Trait } from './traits.ts';

export const CLOSING_BRACE = tableOf(['}']);

/** Statements, up to a token of the table. */
export function readUntil(file: FileBuilder, closers: Uint8Array): Trait {
  let traits = Trait.none;
  while (closers[file.token] === 0 && file.token !== Token.end) traits |= file.grammar.listed(file);
  return traits & Trait.stops;
}

/** Its statements join those around it. */
export function readBlock(file: FileBuilder): Trait {
  const outer = file.enter();
  file.take(Token['{']);
  const traits = readUntil(file, CLOSING_BRACE);
  file.take(Token['}']);
  file.leave(outer);
  return traits;
}

/** One statement as a list of its own; or, after a colon, all up to a token of the table. */
export function readBody(file: FileBuilder, closers?: Uint8Array): Trait {
  file.out.code(Code.begin);
  const traits = closers && file.accept(Token[':']) ? readUntil(file, closers) : file.grammar.statement(file);
  file.out.code(Code.end);
  return traits & Trait.stops;
}

export function writeEmptyBody({ out }: FileBuilder): void {
  out.codeWith(Code.list, 0);
}

/** The `endif;` of the alternative syntax, or its kin. */
export function takeEnd(file: FileBuilder, keyword: Token): void {
  file.take(keyword);
  file.take(Token[';']);
}

import { Code } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import type { FileBuilder } from './file-builder.ts';
import { Feature } from './features.ts';

export const CLOSING_BRACE = tableOf(['}']);

/** Statements, up to a token of the table. */
export function readUntil(file: FileBuilder, closers: Uint8Array): Feature {
  let features = Feature.none;
  while (closers[file.token] === 0 && file.token !== Token.end) features |= file.grammar.listed(file);
  return features & Feature.stops;
}

/** Its statements join those around it. */
export function readBlock(file: FileBuilder): Feature {
  const outer = file.enter();
  file.take(Token['{']);
  const features = readUntil(file, CLOSING_BRACE);
  file.take(Token['}']);
  file.leave(outer);
  return features;
}

/** One statement as a list of its own; or, after a colon, all up to a token of the table. */
export function readBody(file: FileBuilder, closers?: Uint8Array): Feature {
  file.out.code(Code.begin);
  const features = closers && file.accept(Token[':']) ? readUntil(file, closers) : file.grammar.statement(file);
  file.out.code(Code.end);
  return features & Feature.stops;
}

export function writeEmptyBody({ out }: FileBuilder): void {
  out.codeWith(Code.list, 0);
}

/** The `endif;` of the alternative syntax, or its kin. */
export function takeEnd(file: FileBuilder, keyword: Token): void {
  file.take(keyword);
  file.take(Token[';']);
}

import { emptyFunction } from '../empty-facts.ts';
import { nextStatement } from '../tokens/resume.ts';
import { attempt, hasTooManyErrors } from './attempt.ts';
import type { FileBuilder } from './file-builder.ts';
import { readFunction } from './functions.ts';

/** Goes to where code can be read again, after a statement or a member that does not parse. */
export function skipBroken(file: FileBuilder, first: number): void {
  file.seek(hasTooManyErrors(file) ? file.tokens.count : nextStatement(file.tokens, first));
}

/** The block after a broken header. If that is broken too, reading goes on from its error. */
export function readOrphan(file: FileBuilder, read: () => void): void {
  const { index } = file;
  if (!attempt(file, () => (read(), true))) file.seek(Math.max(file.index, index + 1));
}

export function readOrphanFunction(file: FileBuilder): void {
  readOrphan(file, () => readFunction(file, emptyFunction('closure', '', file.start, 0), undefined, 'body'));
}

import { MAX_SYNTAX_ERRORS } from '../limits.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';

/** Undefined on a syntax error, and the facts and the program are then as they were. The cursor stays at the error. */
export function attempt<T>(file: FileBuilder, read: () => T): T | undefined {
  const { facts, frame, owner, guards, nesting, depth, out } = file;
  const { length } = out;
  const records = [facts, facts.signs, frame, frame.facts];
  const lists = [...Object.values(facts), ...Object.values(owner?.facts ?? {}), facts.signs.strayOutput, out.starts].filter(Array.isArray);
  const [copies, lengths, variables] = [records.map((record) => ({ ...record })), lists.map((list) => list.length), file.variables.mark()];
  try {
    return read();
  } catch (error) {
    if (error !== SYNTAX_ERROR) throw error;
  }
  records.forEach((record, index) => Object.assign(record, copies[index]));
  lists.forEach((list, index) => list.splice(lengths[index] ?? 0));
  Object.assign(file, { frame, owner, guards, nesting, depth });
  out.length = length;
  file.variables.undoTo(variables);
  return undefined;
}

/** Counts one more. */
export function hasTooManyErrors(file: FileBuilder): boolean {
  return ++file.errors > MAX_SYNTAX_ERRORS;
}

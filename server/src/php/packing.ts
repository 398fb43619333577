import type { FileFacts } from './facts.ts';
import type { Statement } from './load-program.ts';
import { OFFSET_SIZE } from './packing/codes.ts';
import { readProgram } from './packing/read-program.ts';

/** By function. An entry with no program tells that the code has been read. */
type Programs = Map<number, readonly Statement[] | undefined>;

const unpacked = new WeakMap<FileFacts, Programs>();

/** In statements. A top level as long as this is a translation or a table, which seldom runs again. */
const LONG_PROGRAM = 200;
const MOST_LONG_STATEMENTS = 20_000;
/** The long top levels that are unpacked, oldest first. */
const long: { programs: Programs; length: number }[] = [];

/** The load program of one function, or with index 0 of the top level. It is unpacked on demand. */
export function programOf(facts: FileFacts, functionIndex: number): readonly Statement[] {
  const programs = programsOf(facts);
  let program = programs.get(functionIndex);
  if (program) return program;
  programs.set(functionIndex, program = unpackProgram(facts, functionIndex));
  if (functionIndex === 0 && program.length > LONG_PROGRAM) keepForNow(programs, program.length);
  return program;
}

/** The same for a single reading. Unpacked, a program takes ten times the memory. */
export function programToRead(facts: FileFacts, functionIndex: number): readonly Statement[] {
  const program = programsOf(facts).get(functionIndex);
  if (!program) releaseProgram(facts, functionIndex);
  return program ?? unpackProgram(facts, functionIndex);
}

/** For code that has run, and is not likely to run again. */
export function releaseProgram(facts: FileFacts, functionIndex: number): void {
  programsOf(facts).set(functionIndex, undefined);
}

/** The indexes of the functions whose code something has run or read. */
export function unpackedFunctions(facts: FileFacts): number[] {
  return [...(unpacked.get(facts)?.keys() ?? [])];
}

/** The same without leaving a mark, for code that only compares programs. */
export function unpackProgram({ programs: [bytes], functions }: FileFacts, index: number): Statement[] {
  if (!bytes || !functions[index]) return [];
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = buffer.readUint32BE(bytes.length - (index + 1) * OFFSET_SIZE);
  return readProgram(buffer, start, start + buffer.readUint32BE(start - OFFSET_SIZE)) as Statement[];
}

function keepForNow(programs: Programs, length: number): void {
  let total = long.reduce((sum, one) => sum + one.length, length);
  while (total > MOST_LONG_STATEMENTS && long[0]) {
    long[0].programs.set(0, undefined);
    total -= long.shift()?.length ?? 0;
  }
  long.push({ programs, length });
}

function programsOf(facts: FileFacts): Programs {
  let programs = unpacked.get(facts);
  if (!programs) unpacked.set(facts, programs = new Map());
  return programs;
}

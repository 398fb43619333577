import type { FileFacts, PackedPrograms } from './facts.ts';
import type { Statement } from './load-program.ts';
import { ByteReader, ByteWriter, type Cursor } from './packing/bytes.ts';
import { readProgram } from './packing/read-program.ts';
import { writeProgram } from './packing/write-program.ts';

/** An entry with no program tells that the code has been read. */
const unpacked = new WeakMap<FileFacts, Map<number, readonly Statement[] | undefined>>();

/** The load program of one function, or with index 0 of the top level. It is unpacked once, on demand. */
export function programOf(facts: FileFacts, functionIndex: number): readonly Statement[] {
  const programs = programsOf(facts);
  let program = programs.get(functionIndex);
  if (!program) programs.set(functionIndex, program = unpackProgram(facts, functionIndex));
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
  const directory = new DataView(bytes.buffer, bytes.byteOffset);
  const entry = bytes.length - (index + 1) * ENTRY_SIZE;
  return readProgram(new ByteReader(bytes, [directory.getUint32(entry), directory.getUint32(entry + 4)]));
}

function programsOf(facts: FileFacts): Map<number, readonly Statement[] | undefined> {
  let programs = unpacked.get(facts);
  if (!programs) unpacked.set(facts, programs = new Map());
  return programs;
}

const ENTRY_SIZE = 8;
const writer = new ByteWriter();

/**
 * Puts a file's programs into one buffer, with a directory of offsets at its end: a buffer costs more than most functions.
 * A general serializer took a fifth of the time of reading a file. All packers share one writer, so each ends the one before it.
 */
export class ProgramPacker {
  private readonly starts: { index: number; cursor: Cursor }[] = [];

  constructor() {
    writer.clear();
  }

  add(index: number, program: readonly Statement[]): this {
    this.starts.push({ index, cursor: writer.cursor });
    writeProgram(writer, program);
    return this;
  }

  finish(): PackedPrograms {
    const bytes = writer.finish(this.starts.length * ENTRY_SIZE);
    for (const { index, cursor } of this.starts) {
      const entry = bytes.length - (index + 1) * ENTRY_SIZE;
      bytes.writeUint32BE(cursor[0], entry);
      bytes.writeUint32BE(cursor[1], entry + 4);
    }
    return [bytes];
  }
}

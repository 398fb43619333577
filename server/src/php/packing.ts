import type { FileFacts, PackedPrograms } from './facts.ts';
import type { Statement } from './load-program.ts';
import { ByteReader, ByteWriter } from './packing/bytes.ts';
import { readProgram } from './packing/read-program.ts';
import { writeProgram } from './packing/write-program.ts';

const unpacked = new WeakMap<FileFacts, Map<number, readonly Statement[]>>();

/** The load program of one function, or with index 0 of the top level. It is unpacked once, on demand. */
export function programOf(facts: FileFacts, functionIndex: number): readonly Statement[] {
  let programs = unpacked.get(facts);
  if (!programs) unpacked.set(facts, programs = new Map());
  let program = programs.get(functionIndex);
  if (!program) programs.set(functionIndex, program = unpackProgram(facts, functionIndex));
  return program;
}

/** The indexes of the functions whose code something has run or read. */
export function unpackedFunctions(facts: FileFacts): number[] {
  return [...(unpacked.get(facts)?.keys() ?? [])];
}

/** The same without leaving a mark, for code that only compares programs. */
export function unpackProgram({ programs: [bytes], functions }: FileFacts, index: number): Statement[] {
  if (!bytes || !functions[index]) return [];
  const directory = new DataView(bytes.buffer, bytes.byteOffset);
  return readProgram(new ByteReader(bytes, directory.getUint32(bytes.length - (index + 1) * OFFSET_SIZE)));
}

const OFFSET_SIZE = 4;
const writer = new ByteWriter();

/**
 * Puts a file's programs into one buffer, with a directory of offsets at its end: a buffer costs more than most functions.
 * A general serializer took a fifth of the time of reading a file. All packers share one writer, so each ends the one before it.
 */
export class ProgramPacker {
  private readonly offsets: number[] = [];

  constructor() {
    writer.clear();
  }

  add(index: number, program: readonly Statement[]): this {
    this.offsets[index] = writer.length;
    writeProgram(writer, program);
    return this;
  }

  finish(): PackedPrograms {
    const bytes = new Uint8Array(writer.length + this.offsets.length * OFFSET_SIZE);
    bytes.set(writer.written());
    const directory = new DataView(bytes.buffer);
    this.offsets.forEach((offset, index) => directory.setUint32(bytes.length - (index + 1) * OFFSET_SIZE, offset));
    return [bytes];
  }
}

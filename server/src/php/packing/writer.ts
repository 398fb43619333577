import type { PackedPrograms } from '../facts.ts';
import type { Expression, Statement } from '../load-program.ts';
import { BACKSLASH } from '../tokens/characters.ts';
import { Code, OFFSET_SIZE } from './codes.ts';
import { readProgram } from './read-program.ts';

/** Room for a code and all its numbers. */
const LONGEST_CODE = 32;
const WIDE = /[^\0-\xff]/;
const LARGEST_INTEGER = 2 ** 30;

/** All writers share it, so each one ends the one before it. */
const scratch = Buffer.allocUnsafeSlow(1 << 18);

/** Packs all programs of a file into one buffer, with a directory at its end: a buffer costs more than most functions. */
export class ProgramWriter {
  length = 0;
  /** By function, where its program starts. */
  readonly starts: number[] = [];
  private bytes = scratch;

  code(code: Code): void {
    if (this.length + LONGEST_CODE > this.bytes.length) this.grow(0);
    this.bytes[this.length++] = code;
  }

  /** A field of the last code. It is not negative and below 2^31, and seven bits go in a byte. */
  whole(number: number): void {
    const { bytes } = this;
    let at = this.length;
    let rest = number;
    for (; rest > 0x7f; rest >>>= 7) bytes[at++] = rest | 0x80;
    bytes[at] = rest;
    this.length = at + 1;
  }

  codeWith(code: Code, field: number): void {
    this.code(code);
    this.whole(field);
  }

  /** For a code that takes a list of the last so many parts. */
  codeOfList(code: Code, count: number): void {
    this.codeWith(Code.list, count);
    this.code(code);
  }

  /** A field of the last code. It takes two bytes for a code unit if any needs them: UTF-8 would lose a lone surrogate. */
  text(text: string): void {
    const isWide = WIDE.test(text);
    this.reserve(2 * text.length);
    this.whole(2 * text.length + Number(isWide));
    this.length += this.bytes.write(text, this.length, isWide ? 'utf16le' : 'latin1');
  }

  /** The same straight from the source. It writes nothing, and gives false, unless that is ASCII without a backslash. */
  plainText(units: Uint16Array, start: number, end: number): boolean {
    const before = this.length;
    this.reserve(end - start);
    this.whole(2 * (end - start));
    const { bytes } = this;
    let at = this.length;
    for (let from = start; from < end; from++) {
      const unit = units[from] as number;
      if (unit > 0x7f || unit === BACKSLASH) {
        this.length = before;
        return false;
      }
      bytes[at++] = unit;
    }
    this.length = at;
    return true;
  }

  string(value: string): void {
    this.code(Code.string);
    this.text(value);
  }

  number(value: number): void {
    if (Number.isInteger(value) && value >= 0 && value < LARGEST_INTEGER) return this.codeWith(Code.integer, value);
    this.code(Code.float);
    this.length = this.bytes.writeDoubleLE(value, this.length);
  }

  /** What is written from here until `endAside` is no part of the program around it. Returns where it starts. */
  beginAside(): number {
    this.code(Code.skip);
    return (this.length += OFFSET_SIZE);
  }

  /** The same for the program of the next function. */
  beginProgram(index: number): number {
    return (this.starts[index] = this.beginAside());
  }

  endAside(start: number): void {
    this.bytes.writeUint32BE(this.length - start, start - OFFSET_SIZE);
  }

  /** The same for what no program needs, unless a function stands in it. */
  discardAside(start: number): void {
    if ((this.starts.at(-1) ?? 0) > start) this.endAside(start);
    else this.length = start - OFFSET_SIZE - 1;
  }

  /** Reads back what has been written, for the few places where the grammar has to know more of it. */
  readBack<Part = Expression>(start: number, end = this.length): Part {
    return readProgram(this.bytes, start, end)[0] as Part;
  }

  statementsFrom(start: number): Statement[] {
    return readProgram(this.bytes, start, this.length) as Statement[];
  }

  finish(): PackedPrograms {
    const { starts } = this;
    this.reserve(starts.length * OFFSET_SIZE);
    for (let index = starts.length - 1; index >= 0; index--) this.length = this.bytes.writeUint32BE(starts[index] as number, this.length);
    return [new Uint8Array(this.bytes.subarray(0, this.length))];
  }

  private reserve(size: number): void {
    if (this.length + size + LONGEST_CODE > this.bytes.length) this.grow(size);
  }

  private grow(size: number): void {
    this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length + size);
  }
}

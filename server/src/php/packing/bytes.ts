const FIRST_SIZE = 1 << 16;
/** Up to here, a string is likely to be a name. */
const SHORT_TEXT = 40;
const WIDE = /[^\0-\xff]/;

/** Where a reader starts: in the numbers, and in the code units of the strings. */
export type Cursor = [numbers: number, texts: number];

/** A growing list of whole numbers, floats and strings. The strings go last, in one piece, which V8 copies far faster than one by one. */
export class ByteWriter {
  private bytes = Buffer.allocUnsafeSlow(FIRST_SIZE);
  private length = 0;
  private texts: string[] = [];
  private textLength = 0;

  get cursor(): Cursor {
    return [this.length, this.textLength];
  }

  /** Not negative, and below 2^31. Seven bits go in a byte. */
  whole(number: number): void {
    if (this.length + 5 > this.bytes.length) this.grow();
    const { bytes } = this;
    let at = this.length;
    let rest = number;
    for (; rest > 0x7f; rest >>>= 7) bytes[at++] = rest | 0x80;
    bytes[at] = rest;
    this.length = at + 1;
  }

  float(number: number): void {
    if (this.length + 8 > this.bytes.length) this.grow();
    this.length = this.bytes.writeDoubleLE(number, this.length);
  }

  text(text: string): void {
    const { length } = text;
    this.whole(length);
    this.texts.push(text);
    this.textLength += length;
  }

  /**
   * All that was written, with `room` bytes to spare at the end. The first word tells where the strings start, and whether a code unit takes
   * two bytes. UTF-8 would lose a lone surrogate.
   */
  finish(room: number): Buffer {
    const text = this.texts.join('');
    const isWide = WIDE.test(text);
    const bytes = Buffer.allocUnsafeSlow(HEAD + this.length + text.length * (isWide ? 2 : 1) + room);
    bytes.writeUint32BE((HEAD + this.length) * 2 + Number(isWide));
    this.bytes.copy(bytes, HEAD, 0, this.length);
    bytes.write(text, HEAD + this.length, isWide ? 'utf16le' : 'latin1');
    this.clear();
    return bytes;
  }

  clear(): void {
    this.length = this.textLength = 0;
    this.texts = [];
    if (this.bytes.length > FIRST_SIZE * 16) this.bytes = Buffer.allocUnsafeSlow(FIRST_SIZE);
  }

  private grow(): void {
    this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length);
  }
}

const HEAD = 4;

/** Reads what a `ByteWriter` wrote, in the same order. */
export class ByteReader {
  private readonly bytes: Buffer;
  private position: number;
  private textPosition: number;
  /** In bytes. */
  private readonly unit: number;

  constructor(bytes: Uint8Array, [numbers, texts]: Cursor) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const head = this.bytes.readUint32BE();
    this.unit = 1 + (head & 1);
    this.position = HEAD + numbers;
    this.textPosition = (head >>> 1) + texts * this.unit;
  }

  whole(): number {
    let number = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++] ?? 0;
      number |= (byte & 0x7f) << shift;
      if (byte < 0x80) return number;
    }
  }

  float(): number {
    return this.bytes.readDoubleLE((this.position += 8) - 8);
  }

  text(): string {
    const length = this.whole();
    const { bytes, unit, textPosition: start } = this;
    const end = (this.textPosition += length * unit);
    if (length > SHORT_TEXT) return this.decode(start, end);
    let hash = 0;
    for (let at = start; at < end; at += unit) hash = (hash * 31 + (bytes[at] ?? 0)) & 0xffffff;
    const slot = (hash ^ (hash >> 13)) & (recent.length - 1);
    const known = recent[slot] ?? '';
    let same = 0;
    for (let at = start; known.length === length && at < end; at += unit, same++) {
      if (known.charCodeAt(same) !== (bytes[at] ?? 0) + (unit === 1 ? 0 : (bytes[at + 1] ?? 0) << 8)) break;
    }
    return same === length && known.length === length ? known : (recent[slot] = this.decode(start, end));
  }

  private decode(start: number, end: number): string {
    return this.bytes.toString(this.unit === 1 ? 'latin1' : 'utf16le', start, end);
  }
}

/** By a hash of their bytes. Names recur, and a string that is shared is hashed only once as a key. */
const recent = new Array<string>(1 << 13).fill('');

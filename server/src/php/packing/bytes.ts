const FIRST_SIZE = 1 << 16;
/** Up to here, a loop copies a string faster than a call into Node does. */
const SHORT_TEXT = 40;
const WIDE = /[^\0-\xff]/;

/** A growing buffer of whole numbers, floats and strings. */
export class ByteWriter {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(FIRST_SIZE);

  /** Not negative, and below 2^31. Seven bits go in a byte. */
  whole(number: number): void {
    if (this.length + 5 > this.bytes.length) this.grow(5);
    let rest = number;
    for (; rest > 0x7f; rest >>>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
  }

  float(number: number): void {
    if (this.length + 8 > this.bytes.length) this.grow(8);
    this.length = this.bytes.writeDoubleLE(number, this.length);
  }

  /** One byte for each code unit if that will do, else two. UTF-8 would lose a lone surrogate. */
  text(text: string): void {
    const start = this.length;
    this.whole(text.length * 2);
    if (this.length + text.length * 2 > this.bytes.length) this.grow(text.length * 2);
    const { bytes, length } = this;
    let units = 0;
    if (text.length <= SHORT_TEXT) for (let index = 0; index < text.length; index++) units |= bytes[length + index] = text.charCodeAt(index);
    else if (WIDE.test(text)) units = 0x100;
    else bytes.write(text, length, 'latin1');
    if (units <= 0xff) {
      this.length += text.length;
    } else {
      bytes[start] = (bytes[start] ?? 0) | 1;
      this.length += bytes.write(text, length, 'utf16le');
    }
  }

  /** Good until the next write. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  clear(): void {
    this.length = 0;
    if (this.bytes.length > FIRST_SIZE * 16) this.bytes = Buffer.allocUnsafeSlow(FIRST_SIZE);
  }

  private grow(more: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + more));
    larger.set(this.written());
    this.bytes = larger;
  }
}

/** Reads what a `ByteWriter` wrote, in the same order. */
export class ByteReader {
  private readonly bytes: Buffer;

  constructor(bytes: Uint8Array, private position: number) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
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
    const head = this.whole();
    const isWide = (head & 1) === 1;
    const { bytes, position: start } = this;
    const end = (this.position += isWide ? head - 1 : head >> 1);
    if (isWide || end - start > SHORT_TEXT) return bytes.toString(isWide ? 'utf16le' : 'latin1', start, end);
    return shortText(bytes, start, end);
  }
}

/** By a hash of their bytes. Most short strings are names, which recur, and a string that is shared is hashed only once as a key. */
const recent = new Array<string>(1 << 13).fill('');

function shortText(bytes: Buffer, start: number, end: number): string {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash * 31 + (bytes[at] ?? 0)) & 0xffffff;
  const slot = (hash ^ (hash >> 13)) & (recent.length - 1);
  const known = recent[slot] ?? '';
  let same = 0;
  if (known.length === end - start) while (same < known.length && known.charCodeAt(same) === bytes[start + same]) same++;
  return same === end - start && same === known.length ? known : (recent[slot] = bytes.toString('latin1', start, end));
}

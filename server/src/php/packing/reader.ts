import { OFFSET_SIZE } from './codes.ts';

/** Up to here, a string is likely to be a name. */
const SHORT_TEXT = 40;
/** By a hash of their bytes. Names recur, and a string that is shared is hashed only once as a key. */
const recent = new Array<string>(1 << 13).fill('');

/** Reads the fields that a `ProgramWriter` wrote. */
export class FieldReader {
  constructor(private readonly bytes: Buffer, public position: number) {}

  whole(): number {
    let number = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++] as number;
      number |= (byte & 0x7f) << shift;
      if (!(byte >= 0x80)) return number;
    }
  }

  float(): number {
    return this.bytes.readDoubleLE((this.position += 8) - 8);
  }

  skip(): void {
    this.position += OFFSET_SIZE + this.bytes.readUint32BE(this.position);
  }

  text(): string {
    const head = this.whole();
    const { bytes, position: start } = this;
    const length = head >> 1;
    if (head & 1) return bytes.toString('utf16le', start, (this.position += 2 * length));
    const end = (this.position += length);
    if (length > SHORT_TEXT) return bytes.toString('latin1', start, end);
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 31 + (bytes[at] as number)) & 0xffffff;
    const slot = (hash ^ (hash >> 13)) & (recent.length - 1);
    const known = recent[slot] as string;
    let same = 0;
    if (known.length === length) while (same < length && known.charCodeAt(same) === bytes[start + same]) same++;
    return same === length && known.length === length ? known : (recent[slot] = bytes.toString('latin1', start, end));
  }
}

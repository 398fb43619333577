import { deserialize, serialize } from 'node:v8';
import { Packr, RESET_BUFFER_MODE } from 'msgpackr';

// Objects of one shape share their keys, which reads back several times faster than a structured clone.
const packr = new Packr({ maxOwnStructures: 1024 });
const NIL = Uint8Array.of(0xc0);
/** How V8's own format starts. In MessagePack it is a whole number, which nothing follows. */
const V8_FORMAT = 0xff;
const REPLACEMENT = Buffer.from('\ufffd');

/** Plain data as bytes, in a buffer of their own. */
export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  return new Uint8Array(packBriefly(value));
}

/** The same in a buffer that the next call overwrites. */
export function packBriefly(value: unknown): Uint8Array {
  const packed = packr.pack(value, RESET_BUFFER_MODE);
  return mayLackSurrogate(packed) ? serialize(value) : packed;
}

/** A stray byte stands as a lone surrogate, which UTF-8 cannot hold. msgpackr writes U+FFFD for it, or three bytes that it reads as that. */
function mayLackSurrogate(packed: Buffer): boolean {
  for (let at = packed.indexOf(0xed); at >= 0; at = packed.indexOf(0xed, at + 1)) {
    if (((packed[at + 1] ?? 0) & 0xe0) === 0xa0 && ((packed[at + 2] ?? 0) & 0xc0) === 0x80) return true;
  }
  return packed.includes(REPLACEMENT);
}

export function unpack(bytes: Uint8Array): unknown {
  if (bytes[0] === V8_FORMAT && bytes.length > 1) return deserialize(bytes);
  const value: unknown = packr.unpack(bytes);
  // msgpackr holds on to the last buffer that it read, which may be a whole cache file.
  packr.unpack(NIL);
  return value;
}

import { Packr, RESET_BUFFER_MODE } from 'msgpackr';

// Objects of one shape share their keys, which reads back several times faster than a structured clone.
const packr = new Packr({ maxOwnStructures: 1024 });
const NIL = Uint8Array.of(0xc0);

/** Plain data as bytes, in a buffer of their own. */
export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  return new Uint8Array(packBriefly(value));
}

/** The same in a buffer that the next call overwrites. */
export function packBriefly(value: unknown): Uint8Array {
  return packr.pack(value, RESET_BUFFER_MODE);
}

export function unpack(bytes: Uint8Array): unknown {
  const value: unknown = packr.unpack(bytes);
  // msgpackr holds on to the last buffer that it read, which may be a whole cache file.
  packr.unpack(NIL);
  return value;
}

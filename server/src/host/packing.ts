import { Packr } from 'msgpackr';

// Objects of one shape share their keys, which reads back several times faster than a structured clone.
const packr = new Packr({ maxOwnStructures: 1024 });

/** Plain data as bytes, in a buffer of their own. */
export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  return new Uint8Array(packr.pack(value));
}

export function unpack(bytes: Uint8Array): unknown {
  return packr.unpack(bytes);
}

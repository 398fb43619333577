import { isUtf8 } from 'node:buffer';
import { toBytes as bytesOf } from '../../host/stray-bytes.ts';
import { UNKNOWN, type Value } from './value.ts';

const BEYOND_ASCII = /[\u0080-\uffff]/;

export function isAscii(text: string): boolean {
  return !BEYOND_ASCII.test(text);
}

/** One character for each byte, since PHP's lengths and offsets count bytes. */
export function toBytes(text: string): string {
  return isAscii(text) ? text : bytesOf(text).toString('latin1');
}

/** A string that was cut inside a character is unknown. */
export function fromBytes(value: Value): Value {
  if (typeof value !== 'string' || isAscii(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : UNKNOWN;
}

import { isUtf8 } from 'node:buffer';
import type { Source } from './host.ts';

/** Every byte survives `encode(decode(bytes))`: what is neither UTF-8 nor marked UTF-16 is read as Latin-1. */
export function decode(bytes: Uint8Array): Source {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [first, second, third] = buffer;
  if (buffer.length % 2 === 0) {
    if (first === 0xff && second === 0xfe) return { text: buffer.toString('utf16le', 2), encoding: 'utf16le' };
    if (first === 0xfe && second === 0xff) return { text: Buffer.from(buffer).swap16().toString('utf16le', 2), encoding: 'utf16be' };
  }
  if (!isUtf8(buffer)) return { text: buffer.toString('latin1'), encoding: 'latin1' };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { text: buffer.toString('utf8', 3), encoding: 'utf8-bom' };
  return { text: buffer.toString('utf8'), encoding: 'utf8' };
}

export function encode({ text, encoding }: Source): Uint8Array {
  switch (encoding) {
    case 'utf8': return Buffer.from(text);
    case 'utf8-bom': return Buffer.from(`\ufeff${text}`);
    case 'utf16le': return Buffer.from(`\ufeff${text}`, 'utf16le');
    case 'utf16be': return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
    // A character beyond Latin-1 came from a UTF-8 name or path, and PHP compares those by their bytes.
    case 'latin1': return Buffer.from(text.replace(/[\u0100-\uffff]+/g, (wide) => Buffer.from(wide).toString('latin1')), 'latin1');
  }
}

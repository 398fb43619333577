import { isUtf8 } from 'node:buffer';
import type { Source } from './host.ts';
import { fromBytes, toBytes } from './stray-bytes.ts';

/** Every byte survives `encode(decode(bytes))`. UTF-16 aside, equal bytes give equal text in any file, as PHP needs of names. */
export function decode(bytes: Uint8Array): Source {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [first, second, third] = buffer;
  if (buffer.length % 2 === 0) {
    if (first === 0xff && second === 0xfe) return { text: buffer.toString('utf16le', 2), encoding: 'utf16le' };
    if (first === 0xfe && second === 0xff) return { text: Buffer.from(buffer).swap16().toString('utf16le', 2), encoding: 'utf16be' };
    // Only the opening tag gives such a file away.
    if (first === 0x3c && second === 0 && third === 0x3f && buffer[3] === 0) return { text: buffer.toString('utf16le'), encoding: 'utf16le-unmarked' };
    if (first === 0 && second === 0x3c && third === 0 && buffer[3] === 0x3f) {
      return { text: Buffer.from(buffer).swap16().toString('utf16le'), encoding: 'utf16be-unmarked' };
    }
  }
  const isMarked = first === 0xef && second === 0xbb && third === 0xbf;
  if (isUtf8(buffer)) return isMarked ? { text: buffer.toString('utf8', 3), encoding: 'utf8-bom' } : { text: buffer.toString('utf8'), encoding: 'utf8' };
  return isMarked ? { text: fromBytes(buffer.subarray(3)), encoding: 'utf8-bom' } : { text: fromBytes(buffer), encoding: 'latin1' };
}

export function encode({ text, encoding }: Source): Uint8Array {
  switch (encoding) {
    case 'utf8': case 'latin1': return toBytes(text);
    case 'utf8-bom': return toBytes(`\ufeff${text}`);
    case 'utf16le': return Buffer.from(`\ufeff${text}`, 'utf16le');
    case 'utf16be': return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
    case 'utf16le-unmarked': return Buffer.from(text, 'utf16le');
    case 'utf16be-unmarked': return Buffer.from(text, 'utf16le').swap16();
  }
}

import { isUtf8 } from 'node:buffer';
import type { Source } from './host.ts';
import { fromBytes, toBytes } from './stray-bytes.ts';

/** Every byte survives `encode(decode(bytes))`. Without a UTF-16 mark, equal bytes give equal text in any file, as PHP needs of names. */
export function decode(bytes: Uint8Array): Source {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [first, second, third] = buffer;
  if (buffer.length % 2 === 0) {
    if (first === 0xff && second === 0xfe) return { text: buffer.toString('utf16le', 2), encoding: 'utf16le' };
    if (first === 0xfe && second === 0xff) return { text: Buffer.from(buffer).swap16().toString('utf16le', 2), encoding: 'utf16be' };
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
  }
}

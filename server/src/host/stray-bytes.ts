/*
 * A byte that is no part of a UTF-8 character stands in a text as one of the lone surrogates U+DC80 to U+DCFF, as in Python's
 * `surrogateescape`. So a Latin-1 `é` differs from a UTF-8 one, and both keep their bytes.
 */

const STRAY_BASE = 0xdc00;
const STRAY = /[\udc80-\udcff]/u;
const STRAYS = /[\udc80-\udcff]/gu;
/** Among stray bytes: those that make one character of UTF-8. */
const CHARACTER = new RegExp([
  '[#c2-#df]T', '#e0[#a0-#bf]T', '[#e1-#ec#ee#ef]TT', '#ed[#80-#9f]T', '#f0[#90-#bf]TT', '[#f1-#f3]TTT', '#f4[#80-#8f]TT',
].join('|').replaceAll('T', '[#80-#bf]').replaceAll('#', '\\udc'), 'g');
const WORDS = /[\w\x80-\uffff]+/g;

export function fromBytes(bytes: Buffer): string {
  const units = Buffer.from(bytes.toString('latin1'), 'utf16le');
  for (let index = 0; index < bytes.length; index++) if ((bytes[index] ?? 0) > 0x7f) units[index * 2 + 1] = STRAY_BASE >> 8;
  // Latin-1 keeps the low byte of each code unit.
  return units.toString('utf16le').replace(CHARACTER, (found) => Buffer.from(found, 'latin1').toString());
}

export function toBytes(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const bytes = text.replace(/[^\0-\x7f]/gu, (found) => (hasStrayBytes(found) ? asLatin1(found) : Buffer.from(found).toString('latin1')));
  return Buffer.from(bytes, 'latin1');
}

/** For a hash, which would take all stray bytes of a string for the same. No UTF-8 starts with UTF-16's byte order mark. */
export function exactly(text: string): string | Buffer {
  return hasStrayBytes(text) ? Buffer.from(`\ufeff${text}`, 'utf16le') : text;
}

export function hasStrayBytes(text: string): boolean {
  return STRAY.test(text);
}

/** For people to read. Offsets stay as they are. */
export function asLatin1(text: string): string {
  return text.replace(STRAYS, (stray) => String.fromCharCode(stray.charCodeAt(0) - STRAY_BASE));
}

/** The same for what `JSON.stringify` gives, which escapes them. Many readers of JSON reject a lone surrogate. */
export function jsonAsLatin1(json: string): string {
  return json.includes('\\udc') ? json.replace(/\\\\|\\udc([89a-f][\da-f])/g, (found, byte?: string) => (byte ? `\\u00${byte}` : found)) : json;
}

/** What looks the same, had it been saved in the other of UTF-8 and Latin-1. */
export function inOtherEncoding(text: string): string {
  return hasStrayBytes(text) ? asLatin1(text) : asStray(text);
}

/** As a program shows the bytes that takes them for UTF-8: with U+FFFD for what is not. */
export function withReplacements(text: string): string {
  return toBytes(text).toString();
}

/** Gives an editor's text of a file the stray bytes that the saved file has, whether the editor read it as UTF-8 or as Latin-1. Offsets stay. */
export function restoreStrayBytes(shown: string, saved: string): string {
  const words = (saved.match(WORDS) ?? []).filter((word) => /[^\w]/.test(word));
  if (!shown.includes('\ufffd')) {
    const valid = words.find((word) => !hasStrayBytes(word));
    return valid !== undefined && shown.includes(valid) ? shown : asStray(shown);
  }
  const originals = new Map(words.filter(hasStrayBytes).map((word) => [withReplacements(word), word]));
  return shown.replace(WORDS, (word) => {
    const original = originals.get(word);
    return original?.length === word.length ? original : word;
  });
}

function asStray(text: string): string {
  return text.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(STRAY_BASE + byte.charCodeAt(0)));
}

import { isUtf8 } from 'node:buffer';

const ESCAPES: ReadonlyMap<string, string> = new Map([
  ['n', '\n'], ['r', '\r'], ['t', '\t'], ['v', '\v'], ['e', '\x1b'], ['f', '\f'], ['\\', '\\'], ['$', '$'],
]);
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u\{([\da-fA-F]+)\}|(.))/g;
const ESCAPES_IN_A_ROW = /(?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2})){1,4096}|\\u\{[\da-fA-F]+\}|\\./g;

/** The value of a quoted string without variables, from its text. */
export function stringValue(written: string): string {
  const first = written.charAt(0);
  const open = first === '\'' || first === '"' ? 0 : 1;
  const body = written.slice(open + 1, -1);
  if (!body.includes('\\')) return body;
  return written[open] === '"' ? unescape(body, '"') : body.replace(/\\([\\'])/g, '$1');
}

/** Resolves the escapes of interpolated text. A heredoc has no quote. */
export function unescape(text: string, quote: string): string {
  return text.replace(ESCAPES_IN_A_ROW, (row) => asUtf8(unescapeEach(row, quote)));
}

/**
 * Joins stray bytes, which stand as U+DC80 to U+DCFF, where they make UTF-8 after all. Escapes give such bytes, and so does an
 * editor that shows a file of mixed encodings as Latin-1.
 */
export function asUtf8(text: string): string {
  return text.replace(/[\udc80-\udcff]{2,4096}/gu, (strays) => {
    const bytes = Buffer.from(strays, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : strays;
  });
}

function unescapeEach(text: string, quote: string): string {
  return text.replace(ESCAPE, (whole, octal?: string, hex?: string, unicode?: string, letter?: string) => {
    if (letter !== undefined) return letter === quote ? quote : ESCAPES.get(letter) ?? whole;
    const code = octal === undefined ? parseInt(hex ?? unicode ?? '', 16) : parseInt(octal, 8) & 255;
    if (unicode === undefined && code >= 0x80) return String.fromCharCode(0xdc00 + code);
    return code > 0x10ffff ? whole : String.fromCodePoint(code);
  });
}

export function numberValue(written: string): number {
  const digits = written.includes('_') ? written.replaceAll('_', '') : written;
  return digits.startsWith('0') && /^0[0-7]+$/.test(digits) ? parseInt(digits, 8) : Number(digits);
}

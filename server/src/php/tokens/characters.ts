import { endianness } from 'node:os';

export const BACKSLASH = 92;
export const DOLLAR = 36;
export const QUOTE = 39;
export const DOUBLE_QUOTE = 34;
export const BACKTICK = 96;

export const SPACE = 1;
/** A token by itself, whatever follows. */
export const PUNCTUATION = 2;
const DIGIT = 3;
export const LETTER = 4;

export function isWordStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code >= 128;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isLineEnd(code: number): boolean {
  return code === 10 || code === 13;
}

function isSpace(code: number): boolean {
  return code === 32 || code === 9 || code === 10 || code === 13;
}

/** What each code unit is to the tokenizer, whose loops are too hot for a call on every character. */
export const CHARACTER_KINDS = new Uint8Array(1 << 16).fill(LETTER);
for (let code = 0; code < 128; code++) {
  if (!isWordStart(code)) CHARACTER_KINDS[code] = isDigit(code) ? DIGIT : isSpace(code) ? SPACE : '),;[]'.includes(String.fromCharCode(code)) ? PUNCTUATION : 0;
}

/** So many zeros follow a text's code units, so that a look ahead stays inside the list. */
const PADDING = 4;
const scratch = new Uint16Array(1 << 18);

/** V8 reads these several times faster than a string's. They are good until the next call. */
export function codeUnitsOf(text: string): Uint16Array {
  const units = text.length + PADDING > scratch.length ? new Uint16Array(text.length + PADDING) : scratch;
  const bytes = Buffer.from(units.buffer, 0, 2 * text.length);
  bytes.write(text, 'utf16le');
  if (endianness() === 'BE') bytes.swap16();
  return units.fill(0, text.length, text.length + PADDING);
}

export function wordEnd(units: Uint16Array, from: number): number {
  let at = from;
  while ((CHARACTER_KINDS[units[at] as number] as number) >= DIGIT) at++;
  return at;
}

export function lineEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && !isLineEnd(text.charCodeAt(at))) at++;
  return at;
}

/** Passes over one line end, if there is one. */
export function afterLineEnd(text: string, at: number): number {
  if (text.startsWith('\r\n', at)) return at + 2;
  return isLineEnd(text.charCodeAt(at)) ? at + 1 : at;
}

/** The number of blanks before an offset if nothing else precedes it on its line, else -1. */
export function indentAt(text: string, offset: number): number {
  let at = offset;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return at === 0 || isLineEnd(text.charCodeAt(at - 1)) ? offset - at : -1;
}

/** Where a sticky pattern's match at an offset ends; -1 if it does not match. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

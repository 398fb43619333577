import { applyEdits, getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { asLatin1 } from '../host/stray-bytes.ts';
import type { Span } from '../php/facts.ts';

export interface JsonFile {
  /** What the text was most likely meant to say. */
  tree?: Node;
  fault?: JsonFault;
}

/** The first place where the text is not JSON. */
export interface JsonFault extends Span {
  /** A clause: "a comma is missing". */
  cause: string;
  /** Changes that make the whole text valid, if there are any. */
  repairs?: Repair[];
}

export interface Repair extends Span {
  text: string;
}

export interface Property {
  name: string;
  key: Node;
  value: Node;
}

type Slip = Repair & { cause: string };

/** As PHP's `json_decode`. */
export const MAX_JSON_DEPTH = 512;
/** A text with more errors is not JSON with some slips, and is not mended. */
export const MAX_JSON_ERRORS = 2_000;
const TOO_DEEP: JsonFile = { fault: { start: 0, end: 0, cause: 'it is nested too deeply' } };

/** Stands in for a stray backslash, so that offsets stay as they are. */
const STRAY = '\ue000';
const STRAY_CAUSE = 'a backslash in a string must be written twice';
const QUOTES_CAUSE = 'strings need double quotes';
const CAUSES = new Map([
  ['CommaExpected', 'a comma is missing'], ['ColonExpected', 'a colon is missing'], ['ValueExpected', 'a value is missing'],
  ['PropertyNameExpected', 'a key in double quotes is missing'], ['CloseBraceExpected', 'a closing `}` is missing'],
  ['CloseBracketExpected', 'a closing `]` is missing'], ['EndOfFileExpected', 'text follows the last `}`'],
  ['UnexpectedEndOfString', 'a string is not closed'],
]);

/** Reads JSON, and sees through the usual slips: single backslashes, single quotes, comments, and commas too many or too few. */
export function readJson(text: string): JsonFile {
  try {
    const { tree, errors } = parse(asLatin1(text));
    if (isTooDeep(tree, MAX_JSON_DEPTH)) return TOO_DEEP;
    if (!errors[0]) return { tree };
    return errors.length > MAX_JSON_ERRORS ? { fault: { ...spanOf(errors[0]), cause: slipOf(errors[0], text).cause } } : recover(text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return TOO_DEEP;
  }
}

/** The value without positions; undefined unless the text is valid JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** In the order written. A key may repeat. */
export function propertiesOf(node: Node | undefined): Property[] {
  return (node?.type === 'object' ? node.children ?? [] : []).flatMap(({ children: [key, value] = [] }) => (
    key && value ? [{ name: String(key.value), key, value }] : []));
}

/** Of a repeated key the last counts, as in PHP's `json_decode`. */
export function propertyOf(node: Node | undefined, name: string): Property | undefined {
  const found = (node?.type === 'object' ? node.children ?? [] : []).findLast(({ children }) => children?.[1] && children[0]?.value === name);
  const [key, value] = found?.children ?? [];
  return key && value && { name, key, value };
}

export function valueOf(node: Node | undefined, name: string): unknown {
  const property = propertyOf(node, name);
  return property && getNodeValue(property.value);
}

export function spanOf({ offset, length }: Pick<Node, 'offset' | 'length'>): Span {
  return { start: offset, end: offset + length };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parse(text: string): { tree?: Node; errors: ParseError[] } {
  const errors: ParseError[] = [];
  return { tree: parseTree(text, errors, { disallowComments: true }), errors };
}

function isTooDeep(node: Node | undefined, levels: number): boolean {
  if (!node?.children) return false;
  const left = node.type === 'property' ? levels : levels - 1;
  return left < 0 || node.children.some((child) => isTooDeep(child, left));
}

function recover(text: string): JsonFile {
  // `"App\": "src"` escapes its own closing quote, but `\":` may also be meant, inside a script.
  const [keeping, closing] = [mask(text, false), mask(text, true)];
  const { masked, slips } = parse(closing.masked).errors.length < parse(keeping.masked).errors.length ? closing : keeping;
  const { tree, errors } = parse(masked);
  if (tree) unmask(tree);
  const found = [...slips, ...errors.map((error) => slipOf(error, masked))].sort((a, b) => a.start - b.start);
  const { start, end, cause } = found[0] ?? { start: 0, end: 0, cause: 'it cannot be parsed' };
  const repairs = found.filter((slip): slip is Slip => 'text' in slip);
  const isMended = repairs.length === found.length && parse(applyEdits(text, repairs.map((repair) => (
    { offset: repair.start, length: repair.end - repair.start, content: repair.text })))).errors.length === 0;
  return { tree, fault: { start, end, cause, repairs: isMended ? repairs : undefined } };
}

/** Replaces each slip that the parser would stumble over with valid text of the same length. */
function mask(text: string, quoteCloses: boolean): { masked: string; slips: Slip[] } {
  const slips: Slip[] = [];
  const note = (start: number, length: number, replacement: string, cause: string): void => {
    slips.push({ start, end: start + length, text: replacement, cause });
  };
  const string = quoteCloses ? String.raw`"(?:[^"\\\r\n]|\\(?="\s*[:,\]}])|\\.)*"` : String.raw`"(?:[^"\\\r\n]|\\.)*"`;
  const comment = String.raw`//.*|/\*(?:(?!\*/)[^])*(?:\*/)?`;
  const tokens = new RegExp(String.raw`${string}|'[^'"\r\n]*'|${comment}|,(?=\s*(?:(?://.*[\r\n]\s*)*)[\]}])`, 'g');
  const masked = text.replace(tokens, (token, offset: number) => {
    if (token === ',' || token.startsWith('/')) {
      note(offset, token.length, '', token === ',' ? 'a comma follows the last item' : 'JSON has no comments');
      return ' '.repeat(token.length);
    }
    if (token.startsWith("'")) for (const quote of [offset, offset + token.length - 1]) note(quote, 1, '"', QUOTES_CAUSE);
    const body = token.slice(1, -1);
    const isSlipped = body.replace(/\\(?:[\\/"bfnrt]|u[0-9a-fA-F]{4})/g, '').includes('\\');
    // Beside one stray backslash, the `\t` of `App\Core\tests` is no tab either.
    return `"${!isSlipped ? body : body.replace(/\\[\\"]?/g, (escape, at: number) => {
      if (escape.length > 1) return escape;
      note(offset + 1 + at, 1, '\\\\', STRAY_CAUSE);
      return STRAY;
    })}"`;
  });
  return { masked, slips };
}

function unmask(node: Node): void {
  if (typeof node.value === 'string') Object.assign(node, { value: node.value.replaceAll(STRAY, '\\') });
  node.children?.forEach(unmask);
}

function slipOf(error: ParseError, masked: string): Slip | JsonFault {
  const code = printParseErrorCode(error.error);
  const cause = masked.trim() === '' ? 'it is empty' : CAUSES.get(code) ?? 'this text is not JSON';
  if (code !== 'CommaExpected') return { ...spanOf(error), cause };
  const end = masked.slice(0, error.offset).trimEnd().length;
  return { start: end - 1, end, text: `${masked.charAt(end - 1)},`, cause };
}

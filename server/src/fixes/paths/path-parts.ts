import { isAbsolute } from '../../host/paths.ts';
import type { IncludeSite, Span } from '../../php/facts.ts';
import { namesTried } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import type { Location } from '../../workspace/location.ts';
import type { Declared } from '../../workspace/workspace.ts';
import type { Fix } from '../edit.ts';
import { includeAt } from '../include-sites.ts';
import { SourceFile } from '../source-file.ts';
import { combine, contains, inFile, replace } from '../text/changes.ts';
import { escaped } from './write-path.ts';
import { literalsIn, type Literal } from './written-path.ts';

/** An include, with the call that gave a helper function the name. */
export interface PathUse {
  file: string;
  site: number;
  supplier?: Location;
}

/** A literal that a path is made of. */
export interface PathPart {
  source: SourceFile;
  literal: Literal;
}

const MOST_STEPS = 4;
const MOST_DEFINITIONS = 8;

/** The literals of an include's path, of the variables and constants in it, and of the supplying call. */
export function partsOf(program: Program, { file, site, supplier }: PathUse): PathPart[] {
  const [source, { path }] = includeAt(program.workspace, file, site);
  const caller = supplier && new SourceFile(program.workspace, supplier.file);
  const parts = [...caller ? partsIn(program, caller, argumentsAt(caller, supplier), 0) : [], ...partsIn(program, source, path, 0)];
  return [...new Map(parts.map((part) => [`${part.literal.start} ${part.source.file}`, part])).values()]
    .filter((part) => part.literal.value !== '' && program.workspace.isReported(part.source.file));
}

/** Gives parts new values. It is unsafe, since other code may use the same variable or constant. */
export function changeParts(title: string, parts: readonly PathPart[], change: (value: string) => string): Fix[] {
  const changes = parts.flatMap(({ source, literal }) => {
    const value = change(literal.value);
    return value === literal.value ? [] : inFile(source.file, [replace(literal, escaped(value, literal.token.text[0]))]);
  });
  return changes.length > 0 ? [{ title, safe: false, edit: () => combine({ changes }) }] : [];
}

/** The part that alone accounts for the difference between two absolute paths, with the value that it needs. */
export function differingPart(parts: readonly PathPart[], from: string, to: string): { part: PathPart; value: string } | undefined {
  for (const part of parts) {
    const { value } = part.literal;
    const start = from.lastIndexOf(value);
    const [head, tail] = [from.slice(0, start), from.slice(start + value.length)];
    const fits = start >= 0 && head.length + tail.length < to.length && to.startsWith(head) && to.endsWith(tail);
    if (fits && /\w/.test(value) && isAbsolute(head)) return { part, value: to.slice(head.length, to.length - tail.length) };
  }
  return undefined;
}

/** The values that the code around an include gives a variable above it, with `=` or `.=`. */
export function valuesAssigned(source: SourceFile, { within, start }: Pick<IncludeSite, 'within' | 'start'>, variable: string): Span[] {
  return source.code.flatMap((token, index) => (
    token.text === variable && token.end <= start && /^\.?=$/.test(source.code[index + 1]?.text ?? '') && functionAt(source, token) === within
      ? operandAt(source, index + 2) ?? [] : []));
}

function partsIn(program: Program, source: SourceFile, span: Span, steps: number): PathPart[] {
  const own = literalsIn(source, span).map((literal) => ({ source, literal }));
  if (steps === MOST_STEPS) return own;
  const place = { within: functionAt(source, span), start: span.start };
  const assigned = [...new Set(source.slice(span).match(/\$\w+/g))]
    .flatMap((variable) => [...valuesAssigned(source, place, variable), ...listsLooped(source, place.within, variable)])
    .filter((value) => value.end <= span.start).flatMap((value) => partsIn(program, source, value, steps + 1));
  const defined = source.facts.references.filter((reference) => reference.kind === 'constant' && contains(span, reference))
    .flatMap(namesTried).flatMap((name) => definitionsOf(program, source, name))
    .flatMap(({ file, declaration }) => {
      const home = file === source.file ? source : new SourceFile(program.workspace, file);
      const value = operandAt(home, home.codeIndexAt(declaration.end - 1) + 2);
      return value ? partsIn(program, home, value, steps + 1) : [];
    });
  return [...own, ...assigned, ...defined];
}

/** Where every script has a definition of its own, no other file's is the one to change. */
function definitionsOf({ workspace }: Program, source: SourceFile, name: string): readonly Declared[] {
  const all = workspace.declarationsOf('constant', name);
  return all.length > MOST_DEFINITIONS ? all.filter(({ file }) => file === source.file) : all;
}

/** What each `foreach` that gives the variable its values goes through. */
function listsLooped(source: SourceFile, within: number, variable: string): Span[] {
  return source.code.flatMap((token, index) => {
    const list = /^foreach$/i.test(token.text) && functionAt(source, token) === within ? operandAt(source, index + 2, /^as$/i) : undefined;
    const target = list && operandAt(source, source.codeIndexAt(list.end) + 1);
    return list && target && source.slice(target).match(/\$\w+/g)?.includes(variable) ? [list] : [];
  });
}

function functionAt({ facts }: SourceFile, span: Span): number {
  return Math.max(0, facts.functions.findLastIndex((code) => contains(code, span)));
}

/** The expression that starts at a token, up to the comma, bracket or semicolon that ends it. */
function operandAt({ code }: SourceFile, first: number, ends = /^(?:[;,]|\?>|and|or)$/i): Span | undefined {
  let next = first;
  for (let depth = 0; next < code.length; next++) {
    const text = code[next]?.text ?? '';
    depth += Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text));
    if (depth < 0 || (depth === 0 && ends.test(text))) break;
  }
  const [start, end] = [code[first]?.start, code[next - 1]?.end];
  return start !== undefined && end !== undefined && next > first ? { start, end } : undefined;
}

/** A call's location may hold its arguments, or end before them. */
function argumentsAt(source: SourceFile, call: Span): Span {
  const next = source.codeIndexAt(call.end);
  return (source.code[next]?.text === '(' ? operandAt(source, next + 1, /^;$/) : undefined) ?? call;
}

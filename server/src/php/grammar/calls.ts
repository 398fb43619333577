import { DECLARING } from '../declaring-calls.ts';
import { LOADING_FUNCTIONS, type Span } from '../facts.ts';
import { textOf } from '../folding.ts';
import { reachedBy } from '../indirect-calls.ts';
import type { Argument } from '../load-program.ts';
import { globalName } from '../name-scope.ts';
import { lowerCase, withoutLeadingBackslash } from '../names.ts';
import { EXTENSION_LIST, ownChecksOf } from '../notes/checks.ts';
import { ownString } from '../own-string.ts';
import { Code, Flag } from '../packing/codes.ts';
import { Token } from '../tokens/token.ts';
import type { FileBuilder } from './file-builder.ts';
import { keepChecks } from './value-uses.ts';
import { Role } from './roles.ts';
import { Feature } from './features.ts';
import { wordAt } from './words.ts';

/**
 * Writes an empty list where there are no parentheses, and nothing for the `(...)` of a first-class callable.
 * @param spans gets that of each value
 */
export function readArguments(file: FileBuilder, spans?: Span[]): void {
  const { out } = file;
  let count = 0;
  if (!file.accept(Token['('])) return out.codeWith(Code.list, count);
  if (file.isAt(Token['...']) && file.peek() === Token[')']) {
    file.seek(file.index + 2);
    return out.code(Code.nothing);
  }
  while (file.token !== Token[')']) {
    const name = file.token === Token.name && file.peek() === Token[':'] ? file.written() : undefined;
    if (name !== undefined) file.seek(file.index + 2);
    const { start } = file;
    const flags = name !== undefined ? Flag.keyed : file.accept(Token['...']) ? Flag.spread : Flag.none;
    file.expression();
    spans?.push({ start, end: file.end });
    out.codeWith(Code.argument, flags);
    if (name !== undefined) out.text(name);
    count++;
    if (!file.accept(Token[','])) break;
  }
  file.take(Token[')']);
  out.codeWith(Code.list, count);
}

export function writeCall({ out, end }: FileBuilder, start: number, declaration: number | undefined): void {
  out.codeWith(Code.call, start);
  out.whole(end);
  out.whole(declaration === undefined ? 0 : declaration + 1);
}

/**
 * From the arguments on.
 * @param first the index of the first token of the method's name
 * @param mark where that name is written
 */
export function readMethodCall(file: FileBuilder, code: Code, start: number, first: number, mark: number): Feature {
  const { out, tokens, guards } = file;
  const method = guards.length > 0 ? textOf(out.readBack(mark)) : undefined;
  if (method !== undefined) file.facts.guardedCalls.push({ method: ownString(lowerCase(method)), start: tokens.start(first), guards });
  const role = tokens.at(first) === Token.name ? wordAt(file.text, file.units, tokens.start(first), tokens.end(first)).role : Role.checksAddOn;
  readArguments(file);
  out.codeWith(code, start);
  out.whole(file.end);
  return role & Role.checksAddOn ? Feature.check : role & Role.skipsTest ? Feature.stops : Feature.none;
}

export function readNamedCall(file: FileBuilder): Feature {
  const { start, out, facts: { references } } = file;
  const mark = out.length;
  const meaning = file.meaningOf('function', file.word());
  const callee = file.refer('function', meaning, 'call');
  out.codeWith(Code.number, callee);
  if (meaning.role & Role.loads) readLoadingCall(file, globalName(meaning), start);
  else {
    readArguments(file);
    writeCall(file, start, undefined);
  }
  file.link();
  // `in_array` is too common to read each call back.
  const last = references[references.length - 1];
  const mayCheck = meaning.role & (Role.checks | Role.checksAddOn) || (last?.fallback ?? last?.name) === EXTENSION_LIST;
  const checks = mayCheck ? ownChecksOf(out.readBack(mark), references) : undefined;
  if (!checks) return Feature.none;
  for (const reference of references.slice(callee + 1)) {
    if (reference.use === 'class-name') reference.guards = [...new Set([...reference.guards ?? [], ...checks.whenTrue])];
  }
  return Feature.check;
}

function readLoadingCall(file: FileBuilder, name: string, start: number): void {
  const mark = file.out.length;
  const spans: Span[] = [];
  const reached = reachedBy(file.tokens, name, file.index);
  readArguments(file, spans);
  if (LOADING_FUNCTIONS.has(reached)) file.noteLoading();
  if (reached === 'spl_autoload_register') file.frame.facts.registersLoader = true;
  const declares = name === 'define' || name === 'class_alias';
  writeCall(file, start, declares ? declareByCall(file, start, name, file.out.readBack<Argument[] | undefined>(mark) ?? [], spans) : undefined);
}

function declareByCall(file: FileBuilder, start: number, keyword: keyof typeof DECLARING, args: Argument[], spans: Span[]): number | undefined {
  const find = ([place, name]: readonly [number, string]): number =>
    args.findIndex((argument, index) => (argument.name === undefined ? index === place : argument.name === name));
  const parameters = DECLARING[keyword];
  const place = find(parameters.name);
  const name = args[place]?.value;
  const value = args[find(parameters.value)]?.value;
  const span = spans[place];
  if (value) keepChecks(file, value);
  if (!span || name?.op !== 'literal' || typeof name.value !== 'string') return undefined;
  const statement = { start, end: file.text[file.end] === ';' ? file.end + 1 : file.end };
  const [index, declaration] = file.declare(parameters.kind, keyword, withoutLeadingBackslash(name.value), span, statement);
  declaration.value = value;
  return index;
}

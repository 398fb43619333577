import { emptyFunction, NONE } from '../empty-facts.ts';
import type { FileFacts, FunctionFacts, Parameter, Reference } from '../facts.ts';
import type { Expression } from '../load-program.ts';
import { ownString } from '../own-string.ts';
import { RowReader, RowWriter } from './rows.ts';

/**
 * The facts of some files, on their way from a worker or to the cache. References and functions are nine tenths of the records, and as
 * rows of numbers they cost a general serializer nothing. Each string is there once, so the facts share it again afterwards.
 */
export interface FlatFacts {
  /** Without those two lists. */
  files: FileFacts[];
  rows: Uint8Array;
  strings: string[];
  /** The defaults of parameters. */
  values: Expression[];
}

export function flatten(all: readonly FileFacts[]): FlatFacts {
  const out = new RowWriter();
  for (const { references, functions } of all) {
    out.list(references, writeReference);
    out.list(functions, writeFunction);
  }
  const files = all.map((facts) => ({ ...facts, references: [], functions: [] }));
  return { files, rows: new Uint8Array(Int32Array.from(out.numbers).buffer), strings: [...out.strings.keys()], values: out.values };
}

/** It takes over the records in `files`. Their programs would point into the whole message. */
export function unflatten({ files, rows, strings, values }: FlatFacts): FileFacts[] {
  const from = new RowReader(new Int32Array(new Uint8Array(rows).buffer), strings.map(ownString), values);
  for (const facts of files) {
    facts.references = from.list(readReference);
    facts.functions = from.list(readFunction);
    facts.programs = facts.programs.map((bytes) => new Uint8Array(bytes));
    for (const declaration of facts.declarations) {
      declaration.kind = shared(declaration.kind);
      declaration.keyword = shared(declaration.keyword);
      declaration.hoisted = shared(declaration.hoisted);
      declaration.name = shared(declaration.name);
    }
  }
  return files;
}

function shared<Word extends string>(word: Word): Word {
  return ownString(word) as Word;
}

function writeReference(out: RowWriter, { kind, name, fallback, use, within, start, end, guards = NONE }: Reference): void {
  out.numbers.push(out.idOf(kind), out.idOf(name), out.idOf(fallback), out.idOf(use), within, start, end);
  out.list(guards, writeString);
}

function readReference(from: RowReader): Reference {
  const reference: Reference = {
    kind: from.string() as Reference['kind'], name: from.string() as string, fallback: from.string(), use: from.string() as Reference['use'],
    within: from.number(), start: from.number(), end: from.number(), guards: undefined,
  };
  const guards = from.list(readString);
  if (guards.length > 0) reference.guards = guards;
  return reference;
}

function writeFunction(out: RowWriter, code: FunctionFacts): void {
  const flags = flagsOf(code.isStatic, code.isPrivate, code.isGenerator, code.loads, code.loadsOthers, code.registersLoader);
  out.numbers.push(out.idOf(code.kind), out.idOf(code.name), code.start, code.end, code.owner ?? -1, code.bodyStart, flags);
  out.list(code.parameters, writeParameter);
  out.list(code.captures, writeCapture);
  for (const names of [code.globalsUsed, code.globalsWritten, code.firstRead]) out.list(names, writeString);
}

function readFunction(from: RowReader): FunctionFacts {
  const code = emptyFunction(from.string() as FunctionFacts['kind'], from.string() as string, from.number(), from.number());
  const owner = from.number();
  code.owner = owner < 0 ? undefined : owner;
  code.bodyStart = from.number();
  const flags = from.number();
  code.isStatic = has(flags, 0);
  code.isPrivate = has(flags, 1);
  code.isGenerator = has(flags, 2);
  code.loads = has(flags, 3);
  code.loadsOthers = has(flags, 4);
  code.registersLoader = has(flags, 5);
  code.parameters = from.list(readParameter);
  code.captures = from.list(readCapture);
  code.globalsUsed = from.list(readString);
  code.globalsWritten = from.list(readString);
  code.firstRead = from.list(readString);
  return code;
}

function writeParameter(out: RowWriter, { name, byReference, variadic, promoted, value }: Parameter): void {
  out.numbers.push(flagsOf(byReference, variadic, promoted), out.idOf(name), value ? out.values.push(value) - 1 : -1);
}

function readParameter(from: RowReader): Parameter {
  const flags = from.number();
  return {
    name: from.string() as string, byReference: has(flags, 0) || undefined, variadic: has(flags, 1) || undefined, promoted: has(flags, 2) || undefined,
    value: from.value(),
  };
}

function writeCapture(out: RowWriter, { name, byReference }: FunctionFacts['captures'][number]): void {
  out.numbers.push(out.idOf(name), flagsOf(byReference));
}

function readCapture(from: RowReader): FunctionFacts['captures'][number] {
  return { name: from.string() as string, byReference: has(from.number(), 0) };
}

function writeString(out: RowWriter, text: string): void {
  out.numbers.push(out.idOf(text));
}

function readString(from: RowReader): string {
  return from.string() as string;
}

function flagsOf(...flags: (boolean | undefined)[]): number {
  return flags.reduce((sum, flag, bit) => sum | (flag ? 1 << bit : 0), 0);
}

function has(flags: number, bit: number): boolean {
  return (flags & (1 << bit)) !== 0;
}

import type { ClassFacts, FileFacts, FunctionFacts, Member } from '../../php/facts.ts';
import type { Scalar } from '../../php/load-program.ts';
import type { Location } from '../../workspace/location.ts';
import type { Overwrite } from '../scopes/events.ts';
import type { Cell } from '../state/store.ts';
import { chargeBulk } from '../work.ts';

export type { Scalar };

/** Known, one of a few alternatives, a string with holes, or unknown. Values never change. */
export type Value = Option | Choice;
export type Option = Scalar | PhpArray | PhpObject | Callable | Pattern | Unknown;
export type Key = string | number;

export interface Unknown {
  type: 'unknown';
  /** The request data that it comes from, as `$_GET['page']`. */
  input?: string;
}

/** A string whose parts have unknown text between them. */
export interface Pattern {
  type: 'pattern';
  parts: readonly string[];
  input?: string;
}

export interface Choice {
  type: 'choice';
  options: readonly Option[];
}

export interface PhpClass {
  name: string;
  file: string;
  facts: FileFacts;
  definition: ClassFacts;
  /** Those of its members' cells. */
  keys: Map<Member, string>;
}

export interface PhpObject {
  type: 'object';
  className: string;
  /** Absent for a class whose code is not followed. */
  class?: PhpClass;
  properties: Cell<Slot>;
  /** It stands for whatever a method may be called on, so its real class may be one that extends this. */
  isAssumed?: boolean;
}

/** A function with what it is bound to. */
export interface Callable {
  type: 'callable';
  file: string;
  facts: FileFacts;
  index: number;
  function: FunctionFacts;
  self?: PhpClass;
  static?: PhpClass;
  this?: Value;
  captured?: ReadonlyMap<string, Slot>;
}

/** What a variable or a property holds. */
export interface Slot {
  value: Value;
  /** Set on every path that leads here. */
  sure: boolean;
  /** When it was written, by the store's clock. */
  time: number;
  /** The variable is a reference to this one. */
  alias?: Cell<Slot>;
  /** The assignments that it may come from, for a variable that another file could see. */
  origins?: readonly Location[];
  /** An included file has used it as scratch. */
  overwrite?: Overwrite;
}

// The evaluator reads `type` everywhere, and V8 does that quickly for up to four shapes. So these three share one.
function loose<T extends Unknown | Pattern | Choice>(type: T['type'], input?: string, parts?: readonly string[], options?: readonly Option[]): T {
  return { type, input, parts, options } as Unknown as T;
}

export const UNKNOWN = loose<Unknown>('unknown');

export function fromRequest(input: string | undefined): Unknown {
  return input === undefined ? UNKNOWN : loose('unknown', input);
}

export function patternOf(parts: readonly string[], input: string | undefined): Pattern {
  return loose('pattern', input, parts);
}

export function choiceOf(options: readonly Option[]): Choice {
  return loose('choice', undefined, undefined, options);
}

export function callableOf(file: string, facts: FileFacts, index: number, code: FunctionFacts, self?: PhpClass): Callable {
  return { type: 'callable', file, facts, index, function: code, self, static: undefined, this: undefined, captured: undefined };
}

/** A slot that is surely set. */
export function slotOf(value: Value, time: number, origins?: Slot['origins'], alias?: Cell<Slot>): Slot {
  return { value, sure: true, time, alias, origins, overwrite: undefined };
}

/**
 * An ordered map that never changes. `with` hands its table on to the new array and keeps only the difference,
 * so that filling an array element by element takes linear time.
 */
export class PhpArray {
  readonly type = 'array';
  /** What `soften` and `anyElementOf` have made of it. */
  softened: PhpArray | undefined;
  anyElement: Value | undefined;
  deepCount: number | undefined;
  private table: Map<Key, Value> | undefined;
  private difference: { newer: PhpArray; key: Key; value: Value | undefined } | undefined;

  /**
   * @param rest what any further entries hold, if there may be some
   * @param optional the keys that are there on some paths only
   */
  constructor(table: Map<Key, Value> = new Map(), readonly rest?: Value, readonly optional?: ReadonlySet<Key>, private next?: number, isHandedOn = false) {
    this.table = table;
    if (!isHandedOn) chargeBulk(table.size);
  }

  static list(values: Iterable<Value>): PhpArray {
    return new PhpArray(new Map([...values].entries()));
  }

  /** Valid until the next `with`; copy it before running PHP code. */
  get entries(): ReadonlyMap<Key, Value> {
    return this.table ?? this.own();
  }

  get isExact(): boolean {
    return this.rest === undefined && this.optional === undefined;
  }

  get nextIndex(): number {
    return (this.next ??= [...this.own().keys()].reduce<number>((next, key) => (typeof key === 'number' ? Math.max(next, key + 1) : next), 0));
  }

  with(key: Key, value: Value): PhpArray {
    const next = typeof key === 'number' ? Math.max(this.nextIndex, key + 1) : this.next;
    const optional = this.optional?.has(key) ? new Set([...this.optional].filter((other) => other !== key)) : this.optional;
    const table = this.own();
    if (optional !== this.optional) chargeBulk(table.size);
    const newer = new PhpArray(table, this.rest, optional?.size ? optional : undefined, next, true);
    this.difference = { newer, key, value: table.get(key) };
    this.table = undefined;
    table.set(key, value);
    return newer;
  }

  private own(): Map<Key, Value> {
    if (this.table) return this.table;
    const differences = [];
    for (let step = this.difference; step; step = step.newer.difference) differences.push(step);
    const table = new Map(differences.at(-1)?.newer.table);
    for (const { key, value } of differences.reverse()) {
      if (value === undefined) table.delete(key);
      else table.set(key, value);
    }
    chargeBulk(table.size + differences.length);
    this.difference = undefined;
    return (this.table = table);
  }
}

export function isScalar(value: Value | undefined): value is Scalar {
  return value === null || (value !== undefined && typeof value !== 'object');
}

export function is<T extends Exclude<Value, Scalar>['type']>(value: Value | undefined, type: T): value is Extract<Value, { type: T }> {
  return typeof value === 'object' && value !== null && value.type === type;
}

export function optionsOf(value: Value): readonly Option[] {
  return is(value, 'choice') ? value.options : [value];
}

/** An absolute one. */
export function isPath(value: Value): boolean {
  return typeof value === 'string' && /^([A-Z]:)?\/\S*$/.test(value);
}

export function isVague(value: Value): value is Unknown | Pattern {
  return is(value, 'unknown') || is(value, 'pattern');
}

/** The request data that may be in a value. */
export function inputOf(value: Value): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (value.type === 'choice') return firstInputOf(value.options);
  return value.type === 'unknown' || value.type === 'pattern' ? value.input : undefined;
}

function firstInputOf(values: readonly Value[]): string | undefined {
  let input: string | undefined;
  for (let index = 0; input === undefined && index < values.length; index++) input = inputOf(values[index] ?? null);
  return input;
}

/** Unknown, but still carrying the request data that is in any of `sources`. */
export function unknownFrom(...sources: Value[]): Unknown {
  return fromRequest(firstInputOf(sources));
}

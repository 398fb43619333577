import type { FileFacts } from '../../php/facts.ts';
import type { Expression } from '../../php/load-program.ts';
import { symbolKey } from '../../php/names.ts';
import { inputsOf } from '../../php/program-parts.ts';
import { isEquality } from '../values/operators.ts';

/** A test, in a form that is the same wherever it is written. */
export interface Wording {
  /** `!=` reads as `==`. */
  text: string;
  variables: string[];
  /** For a comparison with a string, since nothing equals two. */
  equates: { subject: string; value: string } | undefined;
  /** It asks which script PHP was started on, or how. */
  isAboutScript: boolean;
}

/** A longer test is not written twice. */
const DEEPEST = 5;
const LONGEST_LIST = 12;
const ABOUT_SCRIPT = /"(?:PHP_SELF|SCRIPT_(?:FILE)?NAME|REQUEST_URI)"|PHP_SAPI|php_sapi_name|(?:^==\(.*,|array\()"[\w-]+\.php"/;

const known = new WeakMap<Expression, Wording | null>();

/** Undefined for a test that is too long, or whose answer the code is likely to change. */
export function wordingOf(facts: FileFacts, test: Expression): Wording | undefined {
  let wording = known.get(test);
  if (wording === undefined) known.set(test, (wording = new Writer(facts).write(test) ?? null));
  return wording ?? undefined;
}

class Writer {
  private readonly variables: string[] = [];

  constructor(private readonly facts: FileFacts) {}

  write(test: Expression): Wording | undefined {
    const text = this.textOf(test, DEEPEST);
    if (text === undefined) return undefined;
    const value = test.op === 'binary' && isEquality(test.operator) ? sidesOf(test)[1] : undefined;
    const literal = value?.op === 'literal' && typeof value.value === 'string' ? JSON.stringify(value.value) : undefined;
    const equates = literal === undefined ? undefined : { subject: text.slice(0, -literal.length - 1), value: literal };
    return { text, variables: this.variables, equates, isAboutScript: ABOUT_SCRIPT.test(text) };
  }

  private textOf(test: Expression, depth: number): string | undefined {
    if (depth === 0) return undefined;
    switch (test.op) {
      case 'literal': return JSON.stringify(test.value);
      case 'constant': return this.nameOf(test.reference);
      case 'variable':
        this.variables.push(test.name);
        return `$${test.name}`;
      case 'index': return test.key && this.joined('[]', [test.base, test.key], depth);
      case 'property': return this.joined('->$', [test.base, test.name], depth);
      case 'array': return test.items.length > LONGEST_LIST ? undefined : this.joined('array', test.items.map(({ value }) => value), depth);
      case 'isset': return test.values.every(({ op }) => op === 'index') ? this.joined('isset', test.values, depth) : undefined;
      case 'unary': return this.joined(test.operator, [test.value], depth);
      case 'binary': return isEquality(test.operator) ? this.joined('==', sidesOf(test), depth) : this.joined(test.operator, [test.left, test.right], depth);
      case 'and': case 'or': return this.joined(test.op, [test.left, test.right], depth);
      case 'call': {
        const name = typeof test.callee === 'number' ? symbolKey('function', this.nameOf(test.callee)) : undefined;
        // What these ask about is the very thing that an include changes.
        return name === undefined || /(defined|_exists|is_callable)$/.test(name) ? undefined : this.joined(name, inputsOf(test), depth);
      }
      case 'methodCall': return this.joined('->', [test.receiver, test.name, ...inputsOf(test)], depth);
      case 'staticCall':
        return typeof test.owner === 'number' ? this.joined(`${this.nameOf(test.owner)}::`, [test.name, ...inputsOf(test)], depth) : undefined;
      default: return undefined;
    }
  }

  private joined(head: string, parts: readonly Expression[], depth: number): string | undefined {
    const texts = parts.map((part) => this.textOf(part, depth - 1));
    return texts.includes(undefined) ? undefined : `${head}(${texts.join()})`;
  }

  private nameOf(reference: number): string {
    return this.facts.references[reference]?.name ?? '';
  }
}

/** A literal comes last. */
function sidesOf({ left, right }: Extract<Expression, { op: 'binary' }>): [Expression, Expression] {
  return left.op === 'literal' ? [right, left] : [left, right];
}

import { remembered } from '../host/lazy.ts';
import type { FileFacts, IncludeSite, Reference } from '../php/facts.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { leaves, stops } from '../php/notes/checks.ts';
import { programToRead } from '../php/packing.ts';

/** What is learnt on the way through a function. Each step gives what is known from there on. */
export interface Learner<T> {
  start: T;
  tested(known: T, test: Expression, outcome: boolean): T;
  /** The code has come past a statement that is an expression. */
  passed?(known: T, value: Expression): T;
  /** A branch that has no `exit`, `throw` or jump may still end in a call that does not return. */
  endsRun?(branch: readonly Statement[], test: Expression): boolean;
}

/** A number is the index of a closure. */
type Place = Reference | IncludeSite | number;
type Node = Statement | Expression;

/** What the tests above and around each name and include of a file have shown. Each function is read once. */
export class Ways<T> {
  private readonly known = new Map<number, Map<Place, T>>();

  constructor(private readonly facts: FileFacts, private readonly learnerFor: (within: number) => Learner<T>) {}

  to(place: Reference | IncludeSite): T {
    return this.placesIn(place.within).get(place) ?? this.atStartOf(place.within);
  }

  /** A closure exists only if the code has come to it. */
  private atStartOf(within: number): T {
    const { functions } = this.facts;
    const code = functions[within];
    const isClosure = code?.kind === 'closure' || code?.kind === 'arrow';
    const outer = isClosure ? functions.findLastIndex(({ start, end }, index) => index < within && start <= code.start && code.end <= end) : -1;
    return (outer < 0 ? undefined : this.placesIn(outer).get(within)) ?? this.learnerFor(within).start;
  }

  private placesIn(within: number): Map<Place, T> {
    return remembered(this.known, within, () => {
      const reader = new Reader(this.facts, this.learnerFor(within));
      reader.block(programToRead(this.facts, within), this.atStartOf(within));
      return reader.places;
    });
  }
}

class Reader<T> {
  readonly places = new Map<Place, T>();

  constructor(private readonly facts: FileFacts, private readonly learner: Learner<T>) {}

  block(statements: readonly Statement[], atStart: T): void {
    let known = atStart;
    for (const statement of statements) {
      this.node(statement, known);
      known = this.after(statement, known);
    }
  }

  private after(statement: Statement, known: T): T {
    const { learner } = this;
    if (statement.op === 'if') {
      const ends = (branch: readonly Statement[]): boolean => leaves(branch) || learner.endsRun?.(branch, statement.test) === true;
      return ends(statement.then) ? learner.tested(known, statement.test, false) : ends(statement.otherwise) ? learner.tested(known, statement.test, true) : known;
    }
    if (statement.op !== 'expression') return known;
    const { value } = statement;
    if (value.op !== 'and' && value.op !== 'or') return learner.passed?.(known, value) ?? known;
    const ends = stops(value.right) || learner.endsRun?.([{ op: 'expression', value: value.right }], value.left);
    return ends ? learner.tested(known, value.left, value.op === 'or') : known;
  }

  private node(node: Node, known: T): void {
    const { learner } = this;
    const place = this.placeOf(node);
    if (place !== undefined) this.places.set(place, known);
    if (node.op === 'if' || node.op === 'ternary') {
      this.node(node.test, known);
      this.part(node.then, learner.tested(known, node.test, true));
      this.part(node.otherwise, learner.tested(known, node.test, false));
    } else if (node.op === 'and' || node.op === 'or') {
      this.node(node.left, known);
      this.node(node.right, learner.tested(known, node.left, node.op === 'and'));
    } else if (node.op === 'switch') {
      this.node(node.subject, known);
      for (const { test, body } of node.cases) this.part([test, body], test ? learner.tested(known, comparison(node.subject, test), true) : known);
    } else if (node.op === 'match') {
      this.node(node.subject, known);
      for (const { tests, value } of node.arms) this.part([tests, value], tests[0] ? learner.tested(known, comparison(node.subject, tests[0]), true) : known);
    } else {
      for (const field of Object.values(node)) this.part(field, known);
    }
  }

  private part(part: unknown, known: T): void {
    if (typeof part !== 'object' || part === null) return;
    if ('op' in part) this.node(part as Node, known);
    else if (Array.isArray(part) && part.every((item) => item?.op !== undefined)) this.block(part as Statement[], known);
    else for (const field of Object.values(part)) this.part(field, known);
  }

  private placeOf(node: Node): Place | undefined {
    if (node.op === 'closure') return node.function;
    if (node.op === 'include') return this.facts.includes[node.site];
    const index = node.op === 'call' ? node.callee : node.op === 'constant' ? node.reference : 'owner' in node ? node.owner : undefined;
    return typeof index === 'number' ? this.facts.references[index] : undefined;
  }
}

function comparison(left: Expression, right: Expression): Expression {
  return { op: 'binary', operator: '==', left, right };
}

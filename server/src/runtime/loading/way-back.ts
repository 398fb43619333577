import { remembered } from '../../host/lazy.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { programOf } from '../../php/packing.ts';
import { blocksOf } from '../../php/program-parts.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Frame } from '../frame.ts';
import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import { withinOf } from '../scopes/frames.ts';
import type { Scope } from '../state/scope.ts';
import { PATH, type Step, stepAt, stepInto, stepOver } from './steps.ts';

/** Where a statement stands. */
interface Place {
  block: readonly Statement[];
  index: number;
  around: Place | undefined;
}

/** A program's includes and calls, by where a frame's `at` starts. */
type Goals = Map<number, { goal: Statement | Expression; place: Place }>;

const known = new WeakMap<readonly Statement[], Goals>();

/** The running include, and the statements before it, last first: in its own code, and then in the code that has called or included that. */
export function* stepsBackFrom(run: Run, site: number): Generator<[Step, Scope]> {
  let start = run.frame.facts.includes[site]?.path.start;
  let left: number = LIMITS.statementsBack;
  for (let frame: Frame | undefined = run.frame; frame && start !== undefined; start = frame.at?.start, frame = frame.caller) {
    const { facts, scope } = frame;
    const found = goalsIn(facts, programOf(facts, withinOf(frame))).get(start);
    if (!found) return;
    // An included file has the includer's variables, and a function is given values.
    if (frame === run.frame || found.goal.op !== 'include') yield [stepAt(facts, found.goal), scope];
    for (const step of stepsBefore(facts, found.place)) {
      if (left-- === 0) return;
      yield [step, scope];
    }
  }
}

/** The names that go into the running include's path, and the strings that are spelt for it on the way. */
export function makingOf(run: Run, site: number): { parts: ReadonlyMap<string, Scope>; spelt: string[] } {
  const [parts, spelt]: [Map<string, Scope>, string[][]] = [new Map([[PATH, run.frame.scope]]), []];
  for (const [{ feeds }, scope] of stepsBackFrom(run, site)) {
    for (const { assigned, read, texts } of feeds) {
      if (!assigned.some((name) => parts.has(name))) continue;
      for (const name of read) if (!parts.has(name)) parts.set(name, scope);
      spelt.push(texts);
    }
  }
  return { parts, spelt: spelt.flat() };
}

function* stepsBefore(facts: FileFacts, innermost: Place): Generator<Step> {
  for (let place: Place | undefined = innermost; place; place = place.around) {
    const { block, index } = place;
    yield stepInto(facts, block[index] as Statement);
    for (let earlier = index - 1; earlier >= 0; earlier--) yield stepOver(facts, block[earlier] as Statement);
  }
}

function goalsIn({ includes }: FileFacts, program: readonly Statement[]): Goals {
  return remembered(known, program, () => {
    const goals: Goals = new Map();
    const places = new Map<unknown, Place>(program.map((statement, index) => [statement, { block: program, index, around: undefined }]));
    let current: Place | undefined;
    visitProgram(program, (node) => {
      const place = (current = places.get(node) ?? current);
      const start = node.op === 'include' ? includes[node.site]?.path.start : 'end' in node ? node.start : undefined;
      if (place && start !== undefined && !goals.has(start)) goals.set(start, { goal: node, place });
      for (const block of blocksOf(node)) block.forEach((statement, index) => places.set(statement, { block, index, around: place }));
    });
    return goals;
  });
}

import type { Expression, Statement, Variable } from '../load-program.ts';
import type { If, Loop, Switch, Try } from '../syntax.ts';
import { checksOf, leaves, NO_CHECKS, raisesFlag, stops, switchesOf } from './checks.ts';
import { noteKept, noteUnused, noteWrite } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerVariable } from './members.ts';
import { subjectGuards } from './operators.ts';
import { unknown } from './scalars.ts';

export function lowerIf(file: FileBuilder, node: If): Statement {
  const test = noteUnused(file, file.expression(node.test));
  const { whenTrue, whenFalse } = checksOf(test, file.checks);
  const switches = switchesOf(test, file.facts.references);
  const { includes } = file.facts;
  const first = includes.length;
  const then = file.branch([...whenTrue, ...switches], () => ({ program: file.statement(node.body), guards: file.guards }));
  for (const include of includes.slice(first)) include.branchEnd ??= node.body?.end;
  if (whenTrue.length > 0 && test.op === 'call' && raisesFlag(then.program)) noteKept(file, test);
  const otherwise = file.branch(whenFalse, () => ({ program: file.statement(node.alternate), guards: file.guards }));
  if (otherwise.guards !== file.guards && leaves(then.program)) file.guards = otherwise.guards;
  else if (then.guards !== file.guards && leaves(otherwise.program)) file.guards = then.guards;
  return { op: 'if', test, then: then.program, otherwise: otherwise.program };
}

/** `check() or die` guards the rest of its block, as an `if` would. */
export function lowerBareExpression(file: FileBuilder, value: Expression): Statement {
  if ((value.op === 'or' || value.op === 'and') && stops(value.right)) {
    file.addGuards(checksOf(value.left, file.checks)[value.op === 'or' ? 'whenTrue' : 'whenFalse']);
  } else if (value.op === 'ternary' && stops(value.otherwise)) {
    file.addGuards(checksOf(value.test, file.checks).whenTrue);
  }
  return { op: 'expression', value: noteUnused(file, value) };
}

export function lowerSwitch(file: FileBuilder, node: Switch): Statement {
  const subject = file.expression(node.test);
  let fallenThrough: readonly string[] = [];
  const cases = file.branch(subjectGuards(file, subject), () => node.body.children.map((label) => {
    const test = label.test ? file.expression(label.test) : undefined;
    const { whenTrue, whenFalse } = test ? checksOf(test, file.checks) : NO_CHECKS;
    const body = file.branch([...fallenThrough, ...whenTrue], () => {
      fallenThrough = file.guards;
      return file.statement(label.body);
    });
    if (leaves(body)) fallenThrough = [];
    file.addGuards(whenFalse);
    return { test, body };
  }));
  return { op: 'switch', subject, cases };
}

export function lowerLoop(file: FileBuilder, node: Loop, into: Statement[]): void {
  if (node.kind === 'foreach') {
    const subject = file.expression(node.source);
    const key = node.key ? file.expression(node.key) : undefined;
    const value = file.expression(node.value);
    const byReference = 'byref' in node.value && node.value.byref === true;
    for (const target of [key, value, byReference && subject]) if (target) noteWrite(file, target);
    into.push({ op: 'foreach', subject, key, value, byReference, body: file.branch([], () => file.statement(node.body)) });
  } else if (node.kind === 'do') {
    const body = file.branch([], () => file.statement(node.body));
    into.push({ op: 'loop', test: noteUnused(file, file.expression(node.test)), step: [], body, testsLast: true });
  } else {
    if (node.kind === 'for') for (const first of node.init) into.push(lowerBareExpression(file, file.expression(first)));
    const tests = file.expressions([node.test].flat()).map((test) => noteUnused(file, test));
    const test = tests.length > 1 ? unknown(tests) : tests[0];
    into.push(file.branch(test ? checksOf(test, file.checks).whenTrue : [], () => {
      const step = node.kind === 'for' ? file.expressions(node.increment) : [];
      return { op: 'loop', test, step, body: file.statement(node.body), testsLast: false };
    }));
  }
}

/** What PHP throws for a missing class, function or constant. */
const CATCHES_MISSING_NAMES = /^(?:error|throwable)$/i;

export function lowerTry(file: FileBuilder, node: Try): Statement {
  const caught = node.catches.flatMap((clause) => clause.what).filter((type) => type.kind === 'name');
  const survives = caught.some((type) => CATCHES_MISSING_NAMES.test(file.names.resolve('class', type.name).name));
  const body = file.nested(survives ? ['*'] : [], () => file.statement(node.body));
  const catches = node.catches.map((clause) => {
    for (const type of clause.what) if (type.kind === 'name') file.refer('class', type, 'catch');
    const variable = clause.variable ? lowerVariable(file, clause.variable) as Variable : undefined;
    if (variable) noteWrite(file, variable);
    return { variable, body: file.branch([], () => file.statement(clause.body)) };
  });
  return { op: 'try', body, catches, always: file.nested([], () => file.statement(node.always)) };
}

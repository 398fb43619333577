import type { Expression, Statement } from './load-program.ts';

/** What decides between the node's branches. */
export function testsOf(node: Statement | Expression): Expression[] {
  switch (node.op) {
    case 'if': case 'ternary': case 'loop': return node.test ? [node.test] : [];
    case 'switch': return [node.subject, ...node.cases.flatMap(({ test }) => test ?? [])];
    case 'match': return [node.subject, ...node.arms.flatMap(({ tests }) => tests)];
    case 'expression': return node.value.op === 'and' || node.value.op === 'or' ? [node.value.left] : [];
    default: return [];
  }
}

export function blocksOf(statement: Statement): (readonly Statement[])[] {
  switch (statement.op) {
    case 'if': return [statement.then, statement.otherwise];
    case 'switch': return statement.cases.map(({ body }) => body);
    case 'loop': case 'foreach': return [statement.body];
    case 'try': return [statement.body, ...statement.catches.map(({ body }) => body), statement.always];
    default: return [];
  }
}

/** What an include or a call is given. */
export function inputsOf(node: Statement | Expression): Expression[] {
  return node.op === 'include' ? [node.path] : 'end' in node ? node.args?.map(({ value }) => value) ?? [] : [];
}

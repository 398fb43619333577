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

export function blocksOf(node: Statement | Expression): (readonly Statement[])[] {
  switch (node.op) {
    case 'if': return [node.then, node.otherwise];
    case 'switch': return node.cases.map(({ body }) => body);
    case 'loop': case 'foreach': return [node.body];
    case 'try': return [node.body, ...node.catches.map(({ body }) => body), node.always];
    default: return [];
  }
}

/** What an include or a call is given. */
export function inputsOf(node: Statement | Expression): Expression[] {
  return node.op === 'include' ? [node.path] : 'end' in node ? node.args?.map(({ value }) => value) ?? [] : [];
}

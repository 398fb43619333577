import type { Expression, Statement } from './load-program.ts';

/** Shows every statement and expression to `visit`, parents first. Closures' bodies are programs of their own. */
export function visitProgram(nodes: readonly (Statement | Expression)[], visit: (node: Statement | Expression) => void): void {
  const enter = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    if (Array.isArray(part)) return part.forEach(enter);
    if ('op' in part) visit(part as Statement | Expression);
    for (const field in part) enter((part as Record<string, unknown>)[field]);
  };
  enter(nodes);
}

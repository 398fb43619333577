import { remembered } from '../../host/lazy.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { unpackProgram } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';

const shapes = new WeakMap<FileFacts, Map<boolean, string>>();

/**
 * Whether statements of the top level have come, gone or changed places, or an include has gone from a function. Typing in a string or a number is no such edit.
 * @param isScript it calls its own functions before it ends, so those count too
 */
export function isReworked(before: FileFacts, after: FileFacts, isScript: boolean): boolean {
  return before !== after && (after.includes.length < before.includes.length || shapeOf(before, isScript) !== shapeOf(after, isScript));
}

/** The same earlier facts are held against each key stroke. */
function shapeOf(facts: FileFacts, hasFunctions: boolean): string {
  return remembered(remembered(shapes, facts, () => new Map()), hasFunctions, () => {
    const words: (string | number | undefined)[] = [];
    const count = hasFunctions ? facts.functions.length : Number(facts.signs.firstStatement !== undefined);
    for (let index = 0; index < count; index++) visitProgram(unpackProgram(facts, index), (node) => words.push(node.op, detailOf(facts, node)));
    return words.join();
  });
}

function detailOf({ references, declarations, includes }: FileFacts, node: Statement | Expression): string | number | undefined {
  switch (node.op) {
    case 'variable': return node.name;
    case 'constant': return references[node.reference]?.name;
    case 'call': return typeof node.callee === 'number' ? references[node.callee]?.name : undefined;
    case 'new': case 'staticCall': return typeof node.owner === 'number' ? references[node.owner]?.name : undefined;
    case 'declare': return declarations[node.declaration]?.name;
    case 'include': return includes[node.site]?.tail;
    case 'binary': case 'unary': case 'assign': return node.operator;
    case 'if': return `${node.then.length} ${node.otherwise.length}`;
    case 'loop': case 'foreach': case 'try': return node.body.length;
    default: return undefined;
  }
}

import { remembered } from '../../host/lazy.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { calledBy } from '../../php/name-scope.ts';
import { unpackProgram } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';

/** What counts of a file's code. Literals do not. */
interface Sketch {
  /** The statements and expressions, and what they declare. */
  shape: string;
  /** The names, variables and paths that they use, in order. */
  names: string[];
}

const sketches = new WeakMap<FileFacts, Map<boolean, Sketch>>();

/**
 * Whether statements of the top level have come, gone or changed places, or an include has gone from a function. Typing in a string, a number or a
 * name is no such edit.
 * @param isScript it calls its own functions before it ends, so those count too
 */
export function isReworked(before: FileFacts, after: FileFacts, isScript: boolean): boolean {
  if (before === after) return false;
  const [old, fresh] = [sketchOf(before, isScript), sketchOf(after, isScript)];
  const isReordered = (): boolean => old.names.join() !== fresh.names.join() && old.names.toSorted().join() === fresh.names.toSorted().join();
  return after.includes.length < before.includes.length || old.shape !== fresh.shape || isReordered();
}

/** The same earlier facts are held against each key stroke. */
function sketchOf(facts: FileFacts, hasFunctions: boolean): Sketch {
  return remembered(remembered(sketches, facts, () => new Map()), hasFunctions, () => {
    const [shape, names]: [string[], string[]] = [[], []];
    const count = hasFunctions ? facts.functions.length : Number(facts.signs.firstStatement !== undefined);
    for (let index = 0; index < count; index++) {
      visitProgram(unpackProgram(facts, index), (node) => {
        const name = nameIn(facts, node);
        shape.push(`${node.op} ${detailOf(facts, node) ?? ''}`);
        if (name !== undefined) names.push(name);
      });
    }
    return { shape: shape.join(), names };
  });
}

function detailOf({ declarations }: FileFacts, node: Statement | Expression): string | number | undefined {
  switch (node.op) {
    case 'declare': return declarations[node.declaration]?.name;
    case 'binary': case 'unary': case 'assign': return node.operator;
    case 'if': return `${node.then.length} ${node.otherwise.length}`;
    case 'loop': case 'foreach': case 'try': return node.body.length;
    default: return undefined;
  }
}

function nameIn({ references, includes }: FileFacts, node: Statement | Expression): string | undefined {
  switch (node.op) {
    case 'variable': return node.name;
    case 'constant': return references[node.reference]?.name;
    case 'call': return calledBy(node, references)?.name;
    case 'new': case 'staticCall': return typeof node.owner === 'number' ? references[node.owner]?.name : undefined;
    case 'include': return includes[node.site]?.tail;
    default: return undefined;
  }
}

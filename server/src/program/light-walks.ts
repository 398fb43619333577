import { Walk } from '../runtime/runtime.ts';
import { Ending } from '../runtime/state/ending.ts';
import { rewritten, VARIABLE } from '../runtime/state/scope.ts';
import { INCLUSION, PRESENCE, type Presence } from '../runtime/state/state.ts';
import type { Cell } from '../runtime/state/store.ts';
import type { Trace } from '../runtime/trace.ts';
import { PhpArray, type Slot, UNKNOWN } from '../runtime/values/value.ts';
import type { Workspace } from '../workspace/workspace.ts';

/**
 * What is worth keeping of a walk once its loaders are known. Thousands of files get an open walk, and no code runs on from its end
 * unless it has missed a name. So the files that it ran, the classes that have one declaration, and the arrays in its variables can go.
 */
export function lightened(workspace: Workspace, walk: Walk): Walk {
  if (walk.start.mode === 'closed' || missesName(walk.trace)) return walk;
  const cells: Cell<unknown>[] = [];
  const contents: unknown[] = [];
  walk.end.cells.forEach((cell, index) => {
    const content = walk.end.contents[index];
    if (content !== undefined && (cell.kind === INCLUSION || (cell.kind === PRESENCE && isOnlyClass(workspace, content as Presence)))) return;
    const slot = cell.kind === VARIABLE ? content as Slot | undefined : undefined;
    cells.push(cell);
    contents.push(slot?.value instanceof PhpArray ? rewritten(slot, UNKNOWN, slot.sure, slot.time) : content);
  });
  return new Walk(walk.start, walk.trace, new Ending({ cells: cells.slice(), contents: contents.slice() }));
}

function isOnlyClass(workspace: Workspace, { source }: Presence): boolean {
  return source !== undefined && ['class', 'interface', 'trait', 'enum'].includes(source.declaration.keyword)
    && workspace.declarationsOf('class', source.declaration.name).length < 2;
}

const missing = new WeakMap<Trace, boolean>();

function missesName(trace: Trace): boolean {
  if (trace.events.length === 0) return false;
  let misses = missing.get(trace);
  if (misses === undefined) {
    missing.set(trace, (misses = trace.events.some((event) => event.kind === 'absent' || (event.kind === 'loaded' && missesName(event.trace)))));
  }
  return misses;
}

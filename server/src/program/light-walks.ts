import { Walk } from '../runtime/runtime.ts';
import { rewritten, VARIABLE } from '../runtime/state/scope.ts';
import { INCLUSION, PRESENCE, type Presence } from '../runtime/state/state.ts';
import type { Trace } from '../runtime/trace.ts';
import { PhpArray, type Slot, UNKNOWN } from '../runtime/values/value.ts';
import type { Workspace } from '../workspace/workspace.ts';

const NOTHING: Walk['end'] = new Map();

/**
 * What is worth keeping of a walk once its loaders are known. Thousands of files get an open walk, and no code runs on from its end
 * unless it has missed a name. So the files that it ran, the classes that have one declaration, and the arrays in its variables can go.
 */
export function lightened(workspace: Workspace, walk: Walk): Walk {
  if (walk.start.mode === 'closed' || missesName(walk.trace)) return walk;
  const end = new Map(walk.end);
  for (const [cell, content] of end) {
    if (content === undefined) continue;
    if (cell.kind === VARIABLE) {
      const slot = content as Slot;
      if (slot.value instanceof PhpArray) end.set(cell, rewritten(slot, UNKNOWN, slot.sure, slot.time));
    } else if (cell.kind === INCLUSION || (cell.kind === PRESENCE && isOnlyClass(workspace, content as Presence))) {
      end.delete(cell);
    }
  }
  return new Walk(walk.start, walk.trace, end.size === 0 ? NOTHING : end);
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

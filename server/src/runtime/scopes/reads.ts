import type { Span } from '../../php/facts.ts';
import type { Location } from '../../workspace/location.ts';
import type { Run } from '../run.ts';
import type { Scope } from '../state/scope.ts';
import type { Trace } from '../trace.ts';
import type { Slot } from '../values/value.ts';
import type { Overwrite } from './events.ts';
import { framesOfScope, holderOf, mayShareScope, withinOf } from './frames.ts';

/** The functions in which Composer includes a file have these. */
const COMPOSERS_VARIABLES = new Set(['file', 'fileIdentifier']);

/** For each read in a trace, the origins that are on record, so that a loop does not repeat them. */
const recorded = new WeakMap<Trace, Map<number, readonly Location[]>>();

/** Records a read of what another file has set or overwritten. */
export function noteFound(run: Run, name: string, span: Span, { origins, overwrite }: Slot): void {
  if (overwrite) noteOverwritten(run, name, span, overwrite);
  const { frame } = run;
  if (!origins || !mayShareScope(frame) || !hasOtherFile(origins, frame.file)) return;
  const known = recorded.get(run.trace) ?? new Map<number, readonly Location[]>();
  if (known.get(span.start) === origins) return;
  recorded.set(run.trace, known.set(span.start, origins));
  const { start, end } = span;
  run.record({ kind: 'crossing', file: frame.file, start, end, name, origins, isOverwritten: overwrite !== undefined, holder: holderOf(frame) });
}

function hasOtherFile(origins: readonly Location[], file: string): boolean {
  for (let index = 0; index < origins.length; index++) if (origins[index]?.file !== file) return true;
  return false;
}

function noteOverwritten(run: Run, name: string, span: Span, overwrite: Overwrite): void {
  const { frame } = run;
  const isImported = overwrite.include.file === frame.file && frame.function?.globalsUsed.includes(name);
  const scope = isImported && overwrite.scope !== frame.scope ? run.state.globals : frame.scope;
  // Code that could set any variable may have put the old value back.
  if (overwrite.scope === scope && overwrite.clouded === run.store.get(scope.clouded)) {
    run.record({ kind: 'overwritten', file: overwrite.include.file, name, overwrite, read: run.locate(span), isImported: scope !== frame.scope });
  }
}

/** Records a read that surely finds nothing. `from` is the global scope for a read through `$GLOBALS`. */
export function noteUnset(run: Run, name: string, span: Span, from: Scope): void {
  const { frame, store, state: { globals } } = run;
  if (run.mode !== 'closed') return;
  const holder = holderOf(frame);
  if (holder && holder.by !== 'function' && COMPOSERS_VARIABLES.has(name)) return;
  const own = store.get(from.variables.cell(name));
  const isImported = from !== frame.scope || own?.alias === globals.variables.cell(name);
  if (own && !isImported) return;
  run.record({
    kind: 'unset', ...run.locate(span), name, within: withinOf(frame), holder,
    imported: isImported ? (own?.origins?.[0] ?? run.locate(span)) : undefined,
    global: holder && !isImported ? store.get(globals.variables.cell(name))?.origins : undefined,
    trap: store.get(globals.empty.trapped.cell(name)),
    created: holder ? undefined : store.get(globals.empty.created.cell(name)) ? 'surely' : store.get(run.state.unfollowed) ? 'perhaps' : undefined,
    doubt: doubtOf(run),
  });
}

function doubtOf({ frame, flow }: Run): 'here' | 'above' | undefined {
  const frames = framesOfScope(frame);
  // A loop's first round is walked on what any round may hold, so a condition in it may keep the read for later rounds.
  if (frames.slice(1).some(({ loops, forks }) => loops.length > 0 && frame.forks > forks + 1)) return 'above';
  if (frame.scope.kind === 'local' && frame.forks > (frames.at(-1)?.forks ?? 0)) return 'above';
  return flow.forks > frame.forks || frame.exit?.arrivals.length ? 'here' : undefined;
}

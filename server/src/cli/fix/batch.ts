import type { Diagnostic, Edit } from '../../engine.ts';
import { ancestors } from '../../host/paths.ts';

/** One or more fixes that are written together. */
export interface Step<T> {
  edit: Edit;
  members: T[];
}

/** Fixes that were all worked out on the same state of the files, and that cannot disturb one another. */
export class Batch<T> {
  readonly steps: Step<T>[] = [];
  private readonly written = new Set<string>();
  /** The files that a fix in the batch reads or writes, with the folders above them. */
  private readonly involved = new Set<string>();
  /** By file: the step whose fixes are self-contained, or each stay within the text that their diagnostic marks. */
  private readonly local = new Map<string, Step<T>>();

  /** False where `add` would be, but before the edit has been paid for. */
  mayTake({ location, related }: Diagnostic): boolean {
    return [location, ...related.map((other) => other.location)].every(({ file }) => !this.isWritten(file) || this.local.has(file));
  }

  add(member: T, diagnostic: Diagnostic, edit: Edit): boolean {
    const { file } = diagnostic.location;
    const spans = edit.isSelfContained ? edit.changes : [diagnostic.location];
    const [start, end] = [Math.min(...spans.map((span) => span.start)), Math.max(...spans.map((span) => span.end))];
    const reads = [file, ...diagnostic.related.map(({ location }) => location.file)];
    const others = [
      ...(edit.creations ?? []).map((creation) => creation.file),
      ...(edit.moves ?? []).flatMap(({ from, to }) => [from, to]),
      ...edit.saveAsUtf8 ?? [],
    ];
    const isLocal = others.length === 0
      && edit.changes.every((change) => change.file === file && change.start >= start && change.end <= end);
    const shared = isLocal ? this.local.get(file) : undefined;
    if (shared) {
      if (shared.edit.changes.some((change) => change.start <= end && change.end >= start)) return false;
      shared.edit.changes.push(...edit.changes);
      shared.members.push(member);
      return true;
    }
    const writes = [...edit.changes.map((change) => change.file), ...others];
    if ([...reads, ...writes].some((path) => this.isWritten(path)) || others.some((path) => this.involved.has(path))) return false;
    const step = { edit: { ...edit, changes: [...edit.changes] }, members: [member] };
    this.steps.push(step);
    if (isLocal) this.local.set(file, step);
    for (const path of writes) this.written.add(path);
    for (const path of [...reads, ...writes]) for (const above of ancestors(path)) this.involved.add(above);
    return true;
  }

  private isWritten(path: string): boolean {
    return [...ancestors(path)].some((above) => this.written.has(above));
  }
}

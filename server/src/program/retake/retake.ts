import type { FileFacts } from '../../php/facts.ts';
import type { Start, Walk } from '../../runtime/runtime.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Survey } from '../survey.ts';
import type { Walker, WalkSource } from '../walker.ts';
import { OldTraces } from './old-traces.ts';

/** Of the walks that start elsewhere, so many are taken again for one edited file. */
const MOST_AGAIN = 6;

/**
 * The walks for a survey after an edit. Only those are taken again that start in an edited file, or that were the first to see something
 * of it. All others are the earlier ones, so this tells of the edited files alone.
 */
export class Retake implements WalkSource {
  readonly walker: Walker;
  /** The edited files of which the earlier walks have seen more than those that are taken again. */
  readonly unfinished = new Set<string>();
  /** How many walks the earlier survey did not have. */
  added = 0;
  private readonly earlier = new Map<string, Walk>();
  private readonly again = new Set<Start>();
  /** By edited file, how many of those are for its sake. */
  private readonly counts = new Map<string, number>();
  private readonly loaderKinds = new Set<number>();

  /** @param edited with the facts that the earlier walks saw */
  constructor(workspace: Workspace, survey: Survey, private readonly edited: ReadonlyMap<string, FileFacts>) {
    this.walker = survey.walker;
    const traces = new OldTraces(workspace, edited);
    for (const walk of [...survey.walks, ...survey.blindWalks]) {
      const { fitted, sighting: { ran, eventful } } = traces.fit(walk);
      const { start } = walk;
      this.earlier.set(keyOf(start), fitted);
      if (start.mode !== 'explore') for (const file of new Set([...ran, ...eventful])) this.choose(start, file, eventful.has(file));
    }
    for (const walk of survey.voidWalks) this.earlier.set(keyOf(walk.start), traces.fit(walk).fitted);
  }

  take(start: Start): Walk {
    const { walker } = this;
    const earlier = this.earlier.get(keyOf(start));
    const isEdited = this.edited.has(start.file);
    if (earlier && !isEdited && !this.again.has(earlier.start)) {
      for (const kind of walker.loaderKinds.get(earlier.start) ?? []) this.loaderKinds.add(kind);
      return earlier;
    }
    if (!earlier && !isEdited) this.added++;
    const { budget } = walker.runtime;
    const walk = budget.aside(earlier ? walker.generous.has(earlier.start) : budget.isGenerous, () => walker.run(start));
    for (const kind of walker.kindsIn(walk)) this.loaderKinds.add(kind);
    return walk;
  }

  keepsLoaders(): boolean {
    return this.walker.knowsJust(this.loaderKinds);
  }

  hasTaken(start: Start): boolean {
    return !this.edited.has(start.file) && this.earlier.has(keyOf(start));
  }

  /** One run of a file shows most of its new faults. An old finding is only known to be gone once the walk that gave it has been taken again. */
  private choose(start: Start, file: string, isEventful: boolean): void {
    const count = this.counts.get(file);
    if (this.edited.has(start.file) || this.again.has(start)) {
      this.counts.set(file, count ?? 0);
    } else if (count === undefined || (isEventful && count < MOST_AGAIN)) {
      this.again.add(start);
      this.counts.set(file, (count ?? 0) + 1);
    } else if (isEventful) {
      this.unfinished.add(file);
    }
  }
}

function keyOf({ file, project, mode, within = 0 }: Start): string {
  return `${mode} ${within} ${project.root.length} ${file}`;
}

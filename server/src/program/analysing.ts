import type { Changes } from '../workspace/workspace.ts';
import { Edits } from './edits.ts';
import type { PackageNames } from './package-names.ts';
import { Program } from './program.ts';
import { canRetake } from './retake/retaker.ts';
import type { Surroundings } from './surroundings.ts';
import type { Survey } from './survey.ts';
import { surveyed } from './surveyed.ts';
import { Surveyor } from './surveyor.ts';
import { Walker } from './walker.ts';

/** In milliseconds. Less work than this is soon done again. */
const WORTH_KEEPING = 500;

/** A survey in the making. */
export class Analysing {
  /** Present once it has gone on through an edit. Its program is then outdated from the start, and serves previews and retakes only. */
  edits: Edits | undefined;
  /** In milliseconds, without the pauses. */
  spent = 0;
  private readonly walker: Walker;
  private readonly steps: Generator<void, Survey>;

  constructor(private readonly surroundings: Surroundings, private readonly packageNames: PackageNames, log: (message: string) => void) {
    this.walker = new Walker(surroundings, log);
    this.steps = new Surveyor(surroundings, this.walker).take();
  }

  /** Takes one walk or more, and gives the program after the last. */
  advance(milliseconds: number): Program | undefined {
    const start = performance.now();
    let step = this.steps.next();
    while (!step.done && performance.now() - start < milliseconds) step = this.steps.next();
    this.spent += performance.now() - start;
    return step.done ? new Program(surveyed(this.surroundings, step.value, this.packageNames)) : undefined;
  }

  /** Lets the remaining walks see an edit. False if they cannot, or if it is better to start again. */
  goOnThrough(changes: Changes): boolean {
    const { surroundings: { workspace }, walker } = this;
    const edits = (this.edits ??= new Edits(workspace));
    edits.note(changes);
    edits.noteRetake();
    const edited = edits.texts();
    // The graph knows an include by its index, so all walks must see the same ones.
    if (this.spent < WORTH_KEEPING || !edited || !edits.keepIncludes() || !canRetake(workspace, walker.runtime, edited)) return false;
    for (const [file, before] of changes) if (before) walker.noteEdit(file, before);
    return true;
  }
}

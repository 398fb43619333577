import type { Changes } from '../workspace/workspace.ts';
import { Edits } from './edits.ts';
import { Happenings } from './happenings.ts';
import type { PackageNames } from './package-names.ts';
import { Program } from './program.ts';
import { canRetake } from './retake/retaker.ts';
import type { Surroundings } from './surroundings.ts';
import { Survey } from './survey.ts';
import { Walker } from './walker.ts';

/** In milliseconds. Less work than this is soon done again. */
const WORTH_KEEPING = 500;

/** A survey in the making. */
export class Analysing {
  /** Present once it has gone on through an edit. Its program is then outdated from the start, and serves previews and retakes only. */
  edits: Edits | undefined;
  /** In milliseconds, without the pauses. */
  spent = 0;
  private readonly survey: Survey;
  private readonly steps: Generator<void>;

  constructor(private readonly surroundings: Surroundings, private readonly packageNames: PackageNames, log: (message: string) => void) {
    this.survey = new Survey(surroundings, new Walker(surroundings, log));
    this.steps = this.survey.take();
  }

  /** Takes one walk or more, and gives the program after the last. */
  advance(milliseconds: number): Program | undefined {
    const { surroundings, survey, packageNames } = this;
    const start = performance.now();
    let step = this.steps.next();
    while (!step.done && performance.now() - start < milliseconds) step = this.steps.next();
    this.spent += performance.now() - start;
    return step.done ? new Program({ ...surroundings, survey, packageNames, happenings: new Happenings([...survey.walks, ...survey.blindWalks]) }) : undefined;
  }

  /** Lets the remaining walks see an edit. False if they cannot, or if it is better to start again. */
  goOnThrough(changes: Changes): boolean {
    const { surroundings: { workspace }, survey } = this;
    const edits = (this.edits ??= new Edits(workspace));
    edits.note(changes);
    edits.noteRetake();
    const edited = edits.texts();
    // The graph knows an include by its index, so all walks must see the same ones.
    if (this.spent < WORTH_KEEPING || !edited || !edits.keepIncludes() || !canRetake({ workspace, survey }, edited)) return false;
    for (const [file, before] of changes) if (before) survey.walker.noteEdit(file, before);
    return true;
  }
}

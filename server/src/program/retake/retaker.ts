import { inSlices } from '../../host/slices.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { Program } from '../program.ts';
import { surveyed } from '../surveyed.ts';
import { Surveyor } from '../surveyor.ts';
import { Retake } from './retake.ts';
import { isReworked } from './reworks.ts';
import { needsWholeRun, rewritesOf } from './rewrites.ts';
import { rewalk, type Rewalked } from './short-walks.ts';
import { changesLiterals, NO_USES, type Uses, usesSince } from './uses.ts';

const MOST_FILES = 10;
/** An edit that cuts more files off than this is left to the full survey, which would take little longer. */
const MOST_ADDED = 300;

/** Edited files, with the facts that the last full survey saw. */
export type Edited = ReadonlyMap<string, FileFacts>;

/** A program that holds for some files only. */
export interface Retaken {
  program: Program;
  files: ReadonlySet<string>;
  /** Those of them that may have more findings than it shows. */
  unfinished: ReadonlySet<string>;
}

/** How far the last walks still tell what loads. */
interface Footing {
  /** The present text against them, if they tell all of it. */
  present: Program | undefined;
  /** At most some of the file's includes have gone or changed places. */
  loadsNoMore(): boolean;
}

/** Brings one survey up to date for the edited files, as often as they change. */
export class Retaker {
  current: Retaken | undefined;
  /** Settles when no retake is in the making. */
  pending: Promise<unknown> = Promise.resolve();
  /** By file, the facts that the survey's walker has seen last. */
  private readonly seen = new Map<string, FileFacts>();
  /** By file, what `rewalk` has told of. */
  private readonly told = new Map<string, { includes: FileFacts['includes']; whole: FileFacts }>();
  /** By file, the facts that the last whole retake saw. */
  private retaken: Edited = new Map();
  /** The files of the retake that is made, in the making, or given up. */
  private wanted: Edited | undefined;

  constructor(private readonly log: (message: string) => void) {}

  /** Leaves `current` undefined if the edits are beyond a retake, or if another comes in between. */
  take(last: Program, edited: Edited): Promise<unknown> {
    if ([...edited.keys()].every((file) => this.wanted?.has(file)) || !canRetake(last.workspace, last.survey.runtime, edited)) return this.pending;
    this.wanted = edited;
    return (this.pending = inSlices(this.steps(last, edited), () => undefined, () => this.wanted !== edited).catch((error: unknown) => {
      this.log(`Walking the edited files failed: ${error instanceof Error ? error.stack : String(error)}`);
    }));
  }

  /** For the includes, declarations, uses and statements that it has not told of, and the includes and calls at the offsets. Undefined if there are none. */
  rewalk(last: Program, edited: Edited, file: string, offsets: readonly number[], { present, loadsNoMore }: Footing): Rewalked | undefined {
    const { workspace, survey } = last;
    const [first, facts] = [edited.get(file), workspace.facts(file)];
    if (!first || edited.size > MOST_FILES) return undefined;
    // A loader's function, and one that it calls, gets no walk of its own.
    const hasLoader = [...first.functions, ...facts.functions].some((code) => code.registersLoader || survey.runtime.loaderCode.has(code));
    const before = this.told.get(file) ?? { includes: first.includes, whole: first };
    // Half-typed code does not run, so its declarations and uses are still new once it is whole.
    const whole = facts.hasSyntaxError ? before.whole : facts;
    this.told.set(file, { includes: facts.includes, whole });
    const found = present && whole !== before.whole && offsets.length === 0 ? usesSince(present, file, before.whole) : NO_USES;
    const uses = found.names.length > 0 && this.mayLeadElsewhere(workspace, edited, file, found) ? { ...found, names: [] } : found;
    const rewrites = rewritesOf({ ...before, declarations: before.whole.declarations }, { includes: facts.includes, declarations: whole.declarations }, offsets, uses);
    // Another file's edit may have changed how this one comes to run.
    if (edited.size === 1 && isReworked(before.whole, whole, survey.isEntryPoint(file))) rewrites.rework = { loadsNoMore: loadsNoMore() };
    rewrites.sites = rewrites.sites.filter((site) => !hasLoader || facts.includes[site]?.within === 0);
    const needsWalk = rewrites.sites.length > 0 || needsWholeRun(workspace, rewrites);
    if (!needsWalk && rewrites.declarations.length + uses.names.length + uses.renamed.length === 0 && !uses.hasVariables) return undefined;
    if (needsWalk || uses.names.length > 0) {
      this.showEdits(last, edited);
      // Files may have come or gone.
      survey.runtime.forgetPaths();
    }
    return rewalk(last, file, rewrites, edited);
  }

  /** The survey's walker has learnt of edits. */
  get hasShownEdits(): boolean {
    return this.seen.size > 0;
  }

  invalidate(): void {
    this.current = this.wanted = undefined;
  }

  /** An include that is worded as before may have been given another path since the last walks or retake. */
  private mayLeadElsewhere(workspace: Workspace, edited: Edited, file: string, uses: Uses): boolean {
    return [...edited].some(([other, first]) => {
      const [before, after] = [this.retaken.get(other) ?? first, workspace.facts(other)];
      return other === file ? changesLiterals(before, after, uses) : before !== after;
    });
  }

  private showEdits({ workspace, survey }: Program, edited: Edited): void {
    for (const [file, first] of edited) {
      const before = this.seen.get(file) ?? first;
      if (before !== workspace.facts(file)) survey.walker.noteEdit(file, before);
      this.seen.set(file, workspace.facts(file));
    }
    survey.runtime.budget.rewind(edited.keys());
  }

  private *steps(last: Program, edited: Edited): Generator<void> {
    const { workspace, composers, frameworks, packageNames } = last;
    this.showEdits(last, edited);
    const retake = new Retake(workspace, last.survey, edited);
    const surroundings = { workspace, composers, frameworks };
    const walks = new Surveyor(surroundings, retake).take();
    let step = walks.next();
    for (; !step.done; step = walks.next()) {
      if (retake.added > MOST_ADDED) return;
      yield;
      if (this.wanted !== edited) return;
    }
    if (!retake.keepsLoaders()) return;
    const program = new Program(surveyed(surroundings, step.value, packageNames));
    this.retaken = new Map(this.seen);
    this.current = { program, files: new Set(edited.keys()), unfinished: retake.unfinished };
  }
}

/** What is known of the loaders stays, and that rests on their code and on the workspace's classes. A loader's helper is looked up anew. */
export function canRetake(workspace: Workspace, { loaderCode }: Runtime, edited: Edited): boolean {
  const hasLoader = ({ functions }: FileFacts): boolean => functions.some((code) => code.registersLoader || (code.loads && loaderCode.has(code)));
  const classesIn = ({ declarations }: FileFacts): string => declarations.flatMap(({ kind, name }) => (kind === 'class' ? name : [])).join();
  return edited.size <= MOST_FILES && [...edited].map(([file, before]) => [before, workspace.facts(file)] as const)
    .every(([before, after]) => !hasLoader(before) && !hasLoader(after) && classesIn(before) === classesIn(after));
}

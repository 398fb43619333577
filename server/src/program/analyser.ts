import { setImmediate } from 'node:timers/promises';
import { basename } from '../host/paths.ts';
import { Composers } from '../loaders/composer/composers.ts';
import type { Changes, Workspace } from '../workspace/workspace.ts';
import { Analysing } from './analysing.ts';
import { Frameworks } from './conventions.ts';
import { Edits } from './edits.ts';
import { PackageNames } from './package-names.ts';
import { Program } from './program.ts';
import { Provisional } from './provisional.ts';
import { canRetake, type Retaken, Retaker } from './retake/retaker.ts';
import type { Rewalked } from './retake/short-walks.ts';

/** How long the walks may keep the thread before other work gets its turn. */
const SLICE_MS = 15;
/** A connection takes one message in a turn of the event loop, and each of several should not wait for a walk of its own. */
const TURNS = 8;

/** Keeps a `Program` in step with the workspace. */
export class Analyser {
  /** In milliseconds, without the pauses. */
  spent = 0;
  private current: Program | undefined;
  /** The last program, until the next one is there. */
  private outdated: Program | undefined;
  private interim: Program | undefined;
  private edits: Edits;
  /** The last retake, and what has changed since, if it knows of includes that the last program does not. */
  private newer: { program: Program; edits: Edits } | undefined;
  private retaker: Retaker;
  private work: Analysing | undefined;
  /** Grows with each change, and each time that walks end. */
  private revision = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly log: (message: string) => void,
    readonly composers = new Composers(workspace),
    readonly packageNames = new PackageNames(workspace),
  ) {
    this.edits = new Edits(workspace);
    this.retaker = new Retaker(log);
  }

  get program(): Program {
    if (this.work?.edits) this.work = undefined;
    while (!this.current) this.advance(Infinity);
    return this.current;
  }

  /** Some walks have come to an end, if only outdated ones. */
  get hasWalks(): boolean {
    return (this.current ?? this.outdated) !== undefined;
  }

  get isCurrent(): boolean {
    return this.current !== undefined;
  }

  /** The present text of each file against the last walks, which is at hand at once; undefined before the first. */
  get provisional(): Program | undefined {
    const { program, edits } = this.basis;
    return this.current ?? (program && (this.interim ??= new Provisional(program, (file) => edits.has(file))));
  }

  /** An include or a loader is not as `provisional` knows it, which may therefore miss a name that is there. */
  get mayLoadOtherwise(): boolean {
    return this.outdated !== undefined && !this.current && this.basis.edits.changeLoading(this.outdated.survey.runtime.loaderCode);
  }

  /** The same, as long as it knows where the includes and loaders lead. */
  get recent(): Program | undefined {
    return this.current ?? this.retaken?.program ?? (this.outdated && this.basis.edits.keepIncludes() ? this.provisional : undefined);
  }

  get retaken(): Retaken | undefined {
    return this.retaker.current;
  }

  /** Takes the few walks again that tell of the edited files, and of one `other`. Does nothing where all walks can be kept. */
  async retake(other?: string): Promise<void> {
    const { workspace, outdated, edits } = this;
    const edited = outdated && !edits.keepWalks(outdated.survey.graph.covered) ? edits.texts() : undefined;
    if (!outdated || !edited) return;
    if (other !== undefined && !edited.has(other) && workspace.isOwn(other) && basename(other) !== 'composer.json') edited.set(other, workspace.facts(other));
    edits.noteRetake();
    await this.retaker.take(outdated, edited);
    const program = this.retaken?.program;
    if (!program || program === this.newer?.program) return;
    const loadsAsBefore = this.edits.keepIncludes() && program.survey.graph.sites.stayWithin(outdated.survey.graph.sites);
    this.newer = loadsAsBefore ? undefined : { program, edits: new Edits(workspace) };
    this.interim = undefined;
  }

  /** Follows the file's includes, declarations and uses that are worded anew, its statements that have come, gone or moved, and the includes and calls at the offsets. */
  rewalk(file: string, offsets: readonly number[]): Rewalked | undefined {
    const { outdated, edits } = this;
    const edited = edits.files();
    if (!outdated || !edited) return undefined;
    const { canRetake } = this;
    const present = canRetake && edits.keepIncludes() && !this.mayLoadOtherwise ? this.provisional : undefined;
    const loadsNoMore = (): boolean => canRetake && !edits.changeLoading(outdated.survey.runtime.loaderCode, file);
    const rewalked = this.retaker.rewalk(outdated, edited, file, offsets, { present, loadsNoMore });
    if (this.retaker.hasShownEdits) edits.noteRetake();
    return rewalked;
  }

  /** Takes the walks without keeping the thread, and pauses for what is `urgent`. False if the workspace has changed since they began. */
  async catchUp(urgent?: () => Promise<unknown>): Promise<boolean> {
    const { revision } = this;
    while (!this.current && this.revision === revision && !this.advance(SLICE_MS)) await giveWay().then(urgent).then(() => this.retaker.pending);
    return this.isCurrent;
  }

  /** @param changes absent when the settings have changed */
  invalidate(changes?: Changes): void {
    const { workspace, composers } = this;
    const paths = changes ? [...changes.keys()] : workspace.roots;
    const ownFiles = changes ? paths.filter((path) => workspace.isOwn(path) && workspace.host.kind(path) === 'file') : [];
    const [file] = ownFiles;
    const before = file && composers.loading(file)[0];
    composers.update(paths);
    if (ownFiles.length < paths.length) this.packageNames.reset();
    const keepsLoaders = changes !== undefined && (file && composers.loading(file)[0]) === before;
    for (const edits of [this.edits, ...this.newer ? [this.newer.edits] : []]) {
      if (changes) edits.note(changes);
      if (!keepsLoaders) edits.noteNewLoaders();
    }
    this.outdated = this.current ?? this.outdated;
    this.outdated?.survey.loaders.answers.noteEdit();
    this.current = this.interim = undefined;
    this.revision++;
    // Walks that began again with each key stroke might never end, and until they do an edit has only the early rules, or none.
    if (this.work && (!keepsLoaders || this.canRetake || !this.work.goOnThrough(changes))) this.work = undefined;
    this.retaker.invalidate();
  }

  /** False while there are walks to take. */
  private advance(milliseconds: number): boolean {
    const start = performance.now();
    const program = (this.work ? undefined : this.withKeptWalks()) ?? (this.work ??= this.startWork()).advance(milliseconds);
    const edits = this.work?.edits;
    this.spent += performance.now() - start;
    if (!program) return false;
    [this.current, this.outdated] = edits ? [undefined, program] : [program, undefined];
    this.interim = this.newer = this.work = undefined;
    this.revision++;
    this.edits = edits ?? new Edits(this.workspace);
    this.retaker.invalidate();
    this.retaker = new Retaker(this.log);
    return true;
  }

  /** The walks that previews go by, and what has changed since. */
  private get basis(): { program: Program | undefined; edits: Edits } {
    return this.newer ?? { program: this.outdated, edits: this.edits };
  }

  private get canRetake(): boolean {
    const edited = this.edits.texts();
    return this.outdated !== undefined && edited !== undefined && canRetake(this.workspace, this.outdated.survey.runtime, edited);
  }

  /** It lives beside the new walks, and only previews and retakes ask it. So what the rules have worked out can go. */
  private shrinkOutdated(): void {
    if (!this.outdated) return;
    this.outdated.survey.runtime.dropRecordings();
    this.outdated = new Program(this.outdated, this.outdated);
    this.interim = undefined;
  }

  private withKeptWalks(): Program | undefined {
    if (!this.outdated || !this.edits.keepWalks(this.outdated.survey.graph.covered)) return undefined;
    this.outdated.survey.loaders.answers.noteAnalysis();
    return new Program(this.outdated);
  }

  private startWork(): Analysing {
    this.shrinkOutdated();
    const { workspace, composers } = this;
    return new Analysing({ workspace, composers, frameworks: new Frameworks({ workspace, composers }) }, this.packageNames, this.log);
  }
}

async function giveWay(): Promise<void> {
  for (let turn = 0; turn < TURNS; turn++) await setImmediate();
}

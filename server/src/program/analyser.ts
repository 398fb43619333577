import { setImmediate } from 'node:timers/promises';
import { Composers } from '../loaders/composer/composers.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Frameworks } from './conventions.ts';
import { Happenings } from './happenings.ts';
import { PackageNames } from './package-names.ts';
import { Program } from './program.ts';
import { Survey } from './survey.ts';

/** How long the walks may keep the thread before other work gets its turn. */
const SLICE_MS = 15;

/** Keeps a `Program` in step with the workspace. */
export class Analyser {
  private readonly composers: Composers;
  private readonly packageNames: PackageNames;
  private current: Program | undefined;
  /** The last program, until the next one is there. */
  private outdated: Program | undefined;
  private work: Generator<void, Program> | undefined;

  constructor(private readonly workspace: Workspace, private readonly log: (message: string) => void) {
    this.composers = new Composers(workspace);
    this.packageNames = new PackageNames(workspace);
  }

  get program(): Program {
    return this.current ?? this.advance(Infinity) ?? this.program;
  }

  /** The present text of each file against the last walks, which is at hand at once; undefined before the first. */
  get provisional(): Program | undefined {
    return this.current ?? (this.outdated && new Program(this.outdated));
  }

  /** Takes the walks without keeping the thread. False if the workspace changed meanwhile. */
  async catchUp(): Promise<boolean> {
    const work = this.current ? undefined : (this.work ??= this.analyse());
    while (work && this.work === work && !this.advance(SLICE_MS)) await setImmediate();
    return this.current !== undefined;
  }

  /** @param paths absent when the settings have changed */
  invalidate(paths?: readonly string[]): void {
    const { workspace } = this;
    this.composers.update(paths ?? workspace.roots);
    if (!paths?.every((path) => workspace.isOwn(path) && workspace.host.kind(path) === 'file')) this.packageNames.reset();
    this.outdated = this.current ?? this.outdated;
    this.current = undefined;
    this.work = undefined;
  }

  private advance(milliseconds: number): Program | undefined {
    const work = (this.work ??= this.analyse());
    const end = performance.now() + milliseconds;
    let step = work.next();
    while (!step.done && performance.now() < end) step = work.next();
    if (!step.done) return undefined;
    this.outdated = undefined;
    this.work = undefined;
    return (this.current = step.value);
  }

  private *analyse(): Generator<void, Program> {
    const { workspace, composers, packageNames } = this;
    const surroundings = { workspace, composers, frameworks: new Frameworks({ workspace, composers }) };
    const survey = new Survey(surroundings, this.log);
    yield* survey.take();
    return new Program({ ...surroundings, survey, packageNames, happenings: new Happenings([...survey.walks, ...survey.blindWalks]) });
  }
}

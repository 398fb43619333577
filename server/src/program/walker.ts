import { composerNatives } from '../loaders/composer-natives.ts';
import { FRAMEWORKS } from '../loaders/frameworks/frameworks.ts';
import type { FileFacts } from '../php/facts.ts';
import type { Mode } from '../runtime/run.ts';
import { isRunOfScript, Runtime, type Start, Walk } from '../runtime/runtime.ts';
import { KnownLoaders } from './known-loaders.ts';
import { lightened } from './light-walks.ts';
import { Mentions } from './mentions.ts';
import { Patterns } from './patterns.ts';
import { StartingFiles } from './starting-files.ts';
import type { Surroundings } from './surroundings.ts';
import { WorkspaceWorld } from './world.ts';

/** Where a `Surveyor` gets its walks. */
export interface WalkSource {
  readonly walker: Walker;
  take(start: Start): Walk;
  /** The walk counts as needed, whatever is known by now. */
  hasTaken?(start: Start): boolean;
}

/** Takes walks, and keeps what each one teaches those after it: loaders, constants, folders. */
export class Walker implements WalkSource {
  readonly walker = this;
  readonly patterns: Patterns;
  readonly mentions: Mentions;
  readonly startingFiles: StartingFiles;
  readonly runtime: Runtime;
  readonly loaders: KnownLoaders;
  /** The branches that exit with a loader of their own. */
  readonly deadEnds: Walk[] = [];
  /** The walks that began by following every call. */
  readonly generous = new Set<Start>();
  /** For the walks that have loaders, as `KnownLoaders.kindsIn`. */
  readonly loaderKinds = new Map<Start, readonly number[]>();
  private readonly world: WorkspaceWorld;

  constructor(private readonly surroundings: Surroundings, log: (message: string) => void) {
    const { workspace } = surroundings;
    this.patterns = new Patterns(workspace);
    this.mentions = new Mentions(workspace);
    this.world = new WorkspaceWorld(surroundings, this.patterns, () => this.runtime.state);
    const natives = [composerNatives(surroundings), ...FRAMEWORKS.flatMap((framework) => framework.natives?.(surroundings) ?? [])];
    this.runtime = new Runtime(workspace, this.world, natives, log);
    this.loaders = new KnownLoaders(surroundings, this.runtime, this.mentions);
    this.startingFiles = new StartingFiles(surroundings, this.loaders);
  }

  startAt(file: string, mode: Mode, within = 0): Start {
    const isOfScript = mode === 'open' && within === 0 && this.startingFiles.isOpenedScript(file);
    return { file, project: this.surroundings.workspace.projectOf(file), mode, within, isOfScript };
  }

  take(start: Start): Walk {
    const { runtime, loaders, surroundings: { workspace } } = this;
    if (runtime.budget.isGenerous) this.generous.add(start);
    const walk = this.run(start);
    const branches = branchesOf(walk);
    const kinds = [walk, ...branches].flatMap((one) => loaders.add(one, isBlind(start)));
    if (kinds.length > 0) this.loaderKinds.set(start, kinds.slice());
    this.deadEnds.push(...branches);
    return lightened(workspace, walk);
  }

  /** Takes a walk without adding its loaders to the known ones. */
  run(start: Start): Walk {
    const walk = this.runtime.walk(start);
    if (isRunOfScript(start) && !this.surroundings.workspace.isTest(start.file)) this.world.ambient(start.project).add(walk);
    return walk;
  }

  /** As `loaderKinds`, for a walk that `run` has taken. */
  kindsIn(walk: Walk): number[] {
    return [walk, ...branchesOf(walk)].flatMap((one) => this.loaders.kindsIn(one));
  }

  /** Names are judged by the known loaders, so walks that are taken again must end with no more and no fewer. */
  knowsJust(kinds: ReadonlySet<number>): boolean {
    const known = new Set([...this.loaderKinds.values()].flat());
    return known.size === kinds.size && [...known].every((kind) => kinds.has(kind));
  }

  /** Lets later walks see the file's present text. */
  noteEdit(file: string, before: FileFacts): void {
    this.runtime.forget(file, before);
    this.surroundings.frameworks.noteEdit(file, before);
    this.loaders.noteEdit();
    this.world.noteEdit(file, before);
    this.mentions.noteEdit(file, before);
    this.startingFiles.noteEdit(file);
  }
}

/** Those that exit with a loader of their own. */
function branchesOf({ start, trace, deadEnds = [] }: Walk): Walk[] {
  return deadEnds.map((end) => new Walk(start, trace, end));
}

/** The walk runs a function on unknown arguments, or goes into dead branches. */
export function isBlind({ mode, within }: Start): boolean {
  return mode === 'explore' || Boolean(within);
}

import { availableParallelism } from 'node:os';
import { Engine, workspaceRootOf, type Diagnostic } from '../engine.ts';
import { defaultCacheFolder } from '../host/cache-store.ts';
import { DiskHost } from '../host/disk-host.ts';
import type { Host } from '../host/host.ts';
import { ancestors, fromNative, isWithin, resolve } from '../host/paths.ts';
import { RecordingHost } from '../host/recording-host.ts';
import { compileQuickly } from '../host/v8.ts';
import { Failure, type Context } from './context.ts';
import { Places } from './places.ts';
import { Progress, tell } from './terminal.ts';

export interface SessionOptions {
  cache: boolean;
  jobs?: number;
}

/** Past this, starting a thread costs more than its share of the parsing saves. */
const MOST_THREADS = 8;

/** The engine, opened on the projects that hold the paths which the user named. */
export class Session {
  readonly roots: readonly string[];
  /** The real paths of what the user named. */
  readonly paths: Set<string>;
  readonly cacheFolder?: string;
  hasLogged = false;
  private opened?: Engine;
  private readonly cwd: string;
  private readonly progress: Progress;

  constructor(named: readonly string[], private readonly options: SessionOptions, private readonly context: Context, readonly host: Host = new DiskHost()) {
    this.cwd = host.realPath(fromNative(context.cwd)) ?? fromNative(context.cwd);
    this.paths = new Set((named.length > 0 ? named : ['.']).map((path) => this.existing(path)));
    // The search lists each folder above, and what comes and goes there is no part of a recorded run.
    const disk = new DiskHost();
    const roots = [...new Set([...this.paths].map((path) => workspaceRootOf(disk, path, this.cwd)))];
    this.roots = roots.filter((root) => !roots.some((other) => other !== root && isWithin(other, root)));
    this.progress = new Progress(context);
    this.cacheFolder = context.workerScript !== undefined && options.cache ? defaultCacheFolder(context.env) : undefined;
  }

  /** Opening it lists the whole workspace, which findings from the cache do not need. */
  get engine(): Engine {
    return (this.opened ??= this.open());
  }

  private open(): Engine {
    compileQuickly();
    const { host, context } = this;
    const { jobs = defaultJobs() } = this.options;
    const engine = new Engine({
      host,
      roots: this.roots,
      workers: context.workerScript === undefined ? undefined : { script: context.workerScript, count: jobs - 1 },
      cacheFolder: this.cacheFolder,
      notesReadings: host instanceof RecordingHost,
      trustsUpdates: true,
      log: (message) => {
        this.hasLogged = true;
        this.progress.clear();
        for (const line of message.split('\n')) tell(context, line);
      },
    });
    const problems = engine.settingsProblems();
    if (problems.length > 0) throw new Failure(...problems);
    return engine;
  }

  async index(): Promise<void> {
    await this.engine.index((done, total) => this.progress.show('Reading', done, total));
    this.progress.clear();
    this.tellOfSettings(this.engine.settingsProblems());
  }

  /** Those that match nothing in the workspace. Any other problem has stopped the run. */
  tellOfSettings(problems: readonly string[]): void {
    for (const problem of problems) tell(this.context, problem);
  }

  /** The files that can have diagnostics, among those that the user named. */
  files(): string[] {
    return this.engine.files().filter((file) => this.covers(file));
  }

  covers(file: string): boolean {
    return [...ancestors(file)].some((path) => this.paths.has(path));
  }

  diagnose(): Diagnostic[] {
    const diagnostics = this.files().flatMap((file, done, files) => {
      this.progress.show('Checking', done, files.length);
      return this.engine.diagnose(file);
    });
    this.progress.clear();
    return diagnostics;
  }

  /** Silence must not pass for a clean result. */
  tellOfEmptyPaths(files = this.files()): void {
    const checked = new Set(files);
    for (const path of [...this.paths].filter((named) => !checked.has(named) && !files.some((file) => isWithin(named, file)))) {
      tell(this.context, `Nothing to check in ${this.places().path(path)}: it has no PHP, is excluded, or is an installed package.`);
    }
  }

  /** Good until a file changes. */
  places(): Places {
    return new Places(this.host, this.cwd);
  }

  absolute(named: string): string {
    return resolve(this.cwd, fromNative(named));
  }

  /** The real path of a file or folder that the user named. */
  existing(named: string): string {
    const path = this.absolute(named);
    const real = this.host.realPath(path);
    if (real !== undefined && this.host.kind(real) !== 'other') return real;
    if (real !== undefined) throw new Failure(`${named} is neither a file nor a folder.`);
    const spelled = this.host.spelledOnDisk(path);
    throw new Failure(`${named} does not exist.${spelled === undefined ? '' : ` Did you mean ${this.places().path(spelled)}?`}`);
  }
}

/** V8's compiler and collector keep a core busy by themselves. */
function defaultJobs(): number {
  return Math.min(availableParallelism() - 1, MOST_THREADS);
}

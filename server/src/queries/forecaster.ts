import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Workspace } from '../workspace/workspace.ts';
import type { Diagnostic } from './answers.ts';
import { Forecast, type Shared } from './forecast.ts';
import { HeadStart } from './forecast/head-start.ts';
import { type LostInclude, lostIncludesIn } from './forecast/lost-includes.ts';
import { PathForecast } from './forecast/path-forecast.ts';
import { Skim } from './forecast/skim.ts';
import { unfoundIn } from './forecast/suspects.ts';
import { warmUp } from './warm-up.ts';

/** Each one reads all text, and puts off the whole analysis. */
const MOST_FORECASTS = 6;

/** What may be missing in an open file. */
interface Doubts {
  file: string;
  classes: string[];
  includes: LostInclude[];
}

/** Keeps a `Forecast` for the open files until the first walks are over, and makes another when one of them brings a new name. */
export class Forecaster {
  current: Forecast | undefined;
  /** By file, until anything changes. */
  readonly missingIncludes = new Map<string, Diagnostic[]>();
  /** Settles when no forecast is in the making. Long work waits for it. */
  pending: Promise<unknown> = Promise.resolve();
  private headStart: HeadStart | undefined;
  /** By file, the names and paths that have been looked into. */
  private readonly examined = new Map<string, readonly string[]>();
  /** The files of the last forecast, which a change to any other file makes void. */
  private covered: readonly string[] = [];
  private revision = 0;
  private made = 0;
  private isOver = false;

  constructor(private readonly workspace: Workspace, private readonly shared: Shared, private readonly log: (message: string) => void) {}

  warmUp(workerScript: string | undefined): void {
    this.headStart = workerScript === undefined ? undefined : new HeadStart(workerScript);
    warmUp(this.workspace, this.shared.composers, this.headStart);
  }

  endHeadStart(): void {
    this.headStart?.end();
    this.headStart = undefined;
  }

  /** One at a time. True if there is a new forecast. */
  foresee(files: readonly string[]): Promise<boolean> {
    const answer = this.pending.then(() => this.make(files)).catch((error: unknown) => {
      this.log(`The forecast failed: ${error instanceof Error ? error.stack : String(error)}`);
      return false;
    });
    return (this.pending = answer);
  }

  /** @param changed absent when the settings have changed */
  update(changed?: readonly string[]): void {
    const { current } = this;
    this.revision++;
    this.missingIncludes.clear();
    this.headStart?.noteChanged(changed ?? []);
    if (changed?.every((path) => current?.isAbout(path))) return current?.update(changed);
    // What has been shown stays. So only a file that is edited itself needs another forecast.
    for (const file of this.examined.keys()) if (!changed || (changed.includes(file) && this.covered.includes(file))) this.examined.delete(file);
    this.current = undefined;
  }

  end(): void {
    this.isOver = true;
    this.current = undefined;
    this.missingIncludes.clear();
    this.examined.clear();
  }

  private async make(files: readonly string[]): Promise<boolean> {
    const { workspace, shared, revision, examined, log } = this;
    const { composers } = shared;
    const doubts = this.isOver || this.made >= MOST_FORECASTS ? []
      : files.map((file): Doubts => ({ file, classes: unfoundIn(workspace, composers, file), includes: lostIncludesIn(workspace, file) }));
    const fresh = doubts.filter((one) => namesIn(one).some((name) => !examined.get(one.file)?.includes(name)));
    if (fresh.length === 0) return false;
    this.made++;
    const unfound = doubts.filter((one) => one.classes.length > 0 && (fresh.includes(one) || this.covered.includes(one.file)))
      .map(({ file, classes }) => [file, classes] as const);
    const skim = await Skim.of(workspace, [...new Set([...unfound.flatMap(([, names]) => names), ...fresh.flatMap(({ includes }) => includes.map(({ name }) => name))])], this.headStart);
    const forecast = await Forecast.of(workspace, shared, unfound, skim, log);
    const isVoid = (): boolean => revision !== this.revision || this.isOver;
    const missing = new Map<string, Diagnostic[]>();
    let paths: PathForecast | undefined;
    for (const { file, includes } of fresh) {
      if (includes.length === 0) continue;
      await yieldToRequests();
      if (!isVoid()) missing.set(file, (paths ??= new PathForecast(workspace, composers, skim, log)).findings(file, includes));
    }
    if (isVoid()) return false;
    for (const one of fresh) examined.set(one.file, namesIn(one));
    for (const [file, found] of missing) this.missingIncludes.set(file, found);
    if (!forecast) return [...missing.values()].flat().length > 0;
    for (const file of this.covered) if (!files.includes(file)) examined.delete(file);
    this.covered = files.filter((file) => forecast.isAbout(file));
    this.current = forecast;
    return true;
  }
}

function namesIn({ classes, includes }: Doubts): string[] {
  return [...classes, ...includes.map(({ path }) => path)];
}

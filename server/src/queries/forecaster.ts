import type { Composers } from '../loaders/composer/composers.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Forecast } from './forecast.ts';
import { HeadStart } from './forecast/head-start.ts';
import { unfoundIn } from './forecast/suspects.ts';
import { warmUp } from './warm-up.ts';

/** Each one reads all text, and puts off the whole analysis. */
const MOST_FORECASTS = 6;

/** Keeps a `Forecast` for the open files until the first walks are over, and makes another when one of them brings a new name. */
export class Forecaster {
  current: Forecast | undefined;
  /** Settles when no forecast is in the making. Long work waits for it. */
  pending: Promise<unknown> = Promise.resolve();
  private headStart: HeadStart | undefined;
  /** By file, the names that have been looked into. */
  private readonly examined = new Map<string, readonly string[]>();
  /** The files of the last forecast, which a change to any other file makes void. */
  private covered: readonly string[] = [];
  private revision = 0;
  private made = 0;
  private isOver = false;

  constructor(private readonly workspace: Workspace, private readonly composers: Composers, private readonly log: (message: string) => void) {}

  warmUp(workerScript: string | undefined): void {
    this.headStart = workerScript === undefined ? undefined : new HeadStart(workerScript);
    warmUp(this.workspace, this.composers, this.headStart);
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
    this.headStart?.noteChanged(changed ?? []);
    if (changed?.every((path) => current?.isAbout(path))) return current?.update(changed);
    // What has been shown stays. So only a file that is edited itself needs another forecast.
    for (const file of this.examined.keys()) if (!changed || (changed.includes(file) && this.covered.includes(file))) this.examined.delete(file);
    this.current = undefined;
  }

  end(): void {
    this.isOver = true;
    this.current = undefined;
    this.examined.clear();
  }

  private async make(files: readonly string[]): Promise<boolean> {
    const { workspace, composers, revision, examined } = this;
    const unfound = this.isOver || this.made >= MOST_FORECASTS ? [] : files.map((file) => [file, unfoundIn(workspace, composers, file)] as const);
    const fresh = unfound.filter(([file, names]) => names.some((name) => !examined.get(file)?.includes(name)));
    if (fresh.length === 0) return false;
    this.made++;
    const wanted = unfound.filter((one) => fresh.includes(one) || (one[1].length > 0 && this.covered.includes(one[0])));
    const forecast = await Forecast.of(workspace, composers, wanted, this.log, this.headStart);
    if (revision !== this.revision || this.isOver) return false;
    for (const [file, names] of fresh) examined.set(file, names);
    if (!forecast) return false;
    for (const file of this.covered) if (!files.includes(file)) examined.delete(file);
    this.covered = files.filter((file) => forecast.isAbout(file));
    this.current = forecast;
    return true;
  }
}

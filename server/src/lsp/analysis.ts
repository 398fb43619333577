import { Engine, type EngineOptions } from '../engine.ts';
import { isWithin } from '../host/paths.ts';

/** More changed paths than this are worth the start of worker threads. */
const LARGE_BATCH = 100;

/** An engine, and whether it has read its files. */
export class Analysis {
  readonly engine: Engine;
  readonly roots: readonly string[];
  private indexing?: Promise<void>;

  constructor(private readonly options: EngineOptions) {
    this.engine = new Engine(options);
    this.roots = options.roots;
  }

  get needsIndex(): boolean {
    return this.indexing === undefined;
  }

  covers(path: string): boolean {
    return this.roots.some((root) => isWithin(root, path));
  }

  update(paths: readonly string[]): void {
    this.engine.update(paths);
    if (paths.length > LARGE_BATCH || paths.some((path) => this.roots.includes(path))) this.indexing = undefined;
  }

  /** If it fails, the engine still reads each file when it is asked about. */
  index(onProgress?: (done: number, total: number) => void): Promise<void> {
    return (this.indexing ??= this.engine.index(onProgress).catch((error: unknown) => this.options.log?.(`Indexing failed: ${error}`)));
  }

  /** Gives an engine that can answer about the whole workspace without holding up other requests. */
  async settled(): Promise<Engine> {
    await this.index();
    while (!(await this.engine.analyse()));
    return this.engine;
  }
}

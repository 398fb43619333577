import { Baseline, BaselineProblem, type Diagnostic } from '../engine.ts';
import type { Host } from '../host/host.ts';
import { dirname, fromNative, isWithin, resolve } from '../host/paths.ts';

/** The baseline that the `baseline` setting names, in each folder that has it. */
export class Baselines {
  private readonly files: string[];
  private loaded?: { baselines: Baseline[]; problems: string[] };

  constructor(private readonly host: Host, roots: readonly string[], private readonly setting: string | undefined) {
    this.files = setting === undefined ? [] : [...new Set(roots.map((root) => resolve(root, fromNative(setting))))];
  }

  /** A folder without the file has no baseline, since one setting may serve many projects. */
  get problems(): readonly string[] {
    return this.load().problems;
  }

  filter(diagnostics: Diagnostic[]): Diagnostic[] {
    return this.load().baselines.reduce((rest, baseline) => baseline.filter(rest, this.host), diagnostics);
  }

  update(paths: readonly string[]): void {
    if (this.files.some((file) => paths.some((path) => isWithin(path, file)))) this.loaded = undefined;
  }

  private load(): NonNullable<Baselines['loaded']> {
    if (this.loaded) return this.loaded;
    const baselines: Baseline[] = [];
    const problems: string[] = [];
    for (const file of this.files.flatMap((path) => this.host.realPath(path) ?? [])) {
      try {
        const source = this.host.read(file);
        if ('problem' in source) throw new BaselineProblem(source.problem);
        baselines.push(Baseline.parse(source.text, dirname(file)));
      } catch (error) {
        if (!(error instanceof BaselineProblem)) throw error;
        problems.push(`The baseline ${this.setting} ${error.message}.`);
      }
    }
    return (this.loaded = { baselines, problems });
  }
}

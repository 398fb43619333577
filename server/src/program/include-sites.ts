import { append } from '../host/lists.ts';
import type { Resolved, Site } from '../runtime/trace.ts';
import type { Patterns } from './patterns.ts';

/** Where one include leads, over all the runs that reach it. */
export interface Destinations {
  targets: Set<string>;
  /** Paths that are partly known. */
  patterns: Set<string>;
  /** The same, where its function was run on unknown arguments, for the calls that no walk followed. */
  possible: Set<string>;
  tried: Set<string>;
  hasAbsolute: boolean;
  isForLoader: boolean;
  /** The targets that only an autoloader has taken, which do not count as included. */
  ofLoader: Set<string> | undefined;
}

/** The includes that walks have come to, by where they stand and by where they lead. */
export class IncludeSites {
  constructor(
    private readonly patterns: Patterns,
    private readonly byFile = new Map<string, Map<number, Destinations>>(),
    private readonly byTarget = new Map<string, Site[]>(),
    private readonly byPattern = new Map<string, Site[]>(),
    private patternsByFile?: Map<string, string[]>,
  ) {}

  at(file: string, site: number): Destinations | undefined {
    return this.byFile.get(file)?.get(site);
  }

  to(target: string): readonly Site[] {
    return this.byTarget.get(target) ?? [];
  }

  withPattern(pattern: string): readonly Site[] {
    return this.byPattern.get(pattern) ?? [];
  }

  targets(): string[] {
    return [...this.byTarget.keys()];
  }

  patternsMatching(file: string): readonly string[] {
    if (!this.patternsByFile) {
      this.patternsByFile = new Map();
      for (const pattern of this.byPattern.keys()) {
        for (const matched of this.patterns.files(pattern)) append(this.patternsByFile, matched, pattern);
      }
    }
    return this.patternsByFile.get(file) ?? [];
  }

  /** Whether the include has led to all of these. One in a function that has run on unknown arguments is taken to lead to any partly known path. */
  knows({ file, site }: Site, targets: Iterable<string>, patterns: readonly string[]): boolean {
    const known = this.at(file, site);
    return known !== undefined && [...targets].every((target) => known.targets.has(target))
      && (known.possible.size > 0 || patterns.every((pattern) => known.patterns.has(pattern)));
  }

  /** None leads anywhere that it does not among the others. */
  stayWithin(others: IncludeSites): boolean {
    return [...this.byPattern.keys()].every((pattern) => others.byPattern.has(pattern))
      && [...this.byFile].every(([file, sites]) => [...sites].every(([site, { targets, patterns }]) => others.knows({ file, site }, targets, [...patterns])));
  }

  /** A copy to ask, in which the file's includes have other indexes. Those that have none are gone. */
  renumbered(file: string, indexes: readonly (number | undefined)[]): IncludeSites {
    const moved = (site: Site): Site[] => {
      const index = site.file === file ? indexes[site.site] : site.site;
      return index === undefined ? [] : [{ file: site.file, site: index }];
    };
    const [byTarget, byPattern, own] = [new Map(this.byTarget), new Map(this.byPattern), new Map<number, Destinations>()];
    for (const [old, found] of this.byFile.get(file) ?? []) {
      for (const { site } of moved({ file, site: old })) own.set(site, found);
      for (const target of found.targets) {
        const left = this.to(target).flatMap(moved);
        if (left.length > 0) byTarget.set(target, left);
        else byTarget.delete(target);
      }
      for (const pattern of [...found.patterns, ...found.possible]) byPattern.set(pattern, this.withPattern(pattern).flatMap(moved));
    }
    return new IncludeSites(this.patterns, new Map(this.byFile).set(file, own), byTarget, byPattern, this.patternsByFile);
  }

  /** @param isBlind the walk ran a function on unknown arguments, or went into dead branches */
  add(event: Resolved, isBlind: boolean): void {
    const destinations = this.destinationsOf(event);
    destinations.hasAbsolute ||= event.hasAbsolute ?? false;
    destinations.isForLoader ||= event.isForLoader ?? false;
    for (const path of event.tried) destinations.tried.add(path);
    for (const target of event.targets) {
      if (!event.isForLoader) {
        this.addTarget(event, target);
      } else if (!destinations.targets.has(target)) {
        destinations.targets.add(target);
        (destinations.ofLoader ??= new Set()).add(target);
      }
    }
    for (const pattern of event.patterns) {
      if (!destinations.patterns.has(pattern) && !destinations.possible.has(pattern)) {
        append(this.byPattern, pattern, { file: event.file, site: event.site });
        this.patternsByFile = undefined;
      }
      destinations[isBlind ? 'possible' : 'patterns'].add(pattern);
    }
  }

  addTarget({ file, site }: Site, target: string): void {
    const destinations = this.destinationsOf({ file, site });
    const isOnlyForLoader = destinations.ofLoader?.delete(target);
    if (destinations.targets.has(target) && !isOnlyForLoader) return;
    destinations.targets.add(target);
    append(this.byTarget, target, { file, site });
  }

  private destinationsOf({ file, site }: Site): Destinations {
    let found = this.at(file, site);
    if (found) return found;
    found = { targets: new Set(), patterns: new Set(), possible: new Set(), tried: new Set(), hasAbsolute: false, isForLoader: false, ofLoader: undefined };
    this.byFile.set(file, (this.byFile.get(file) ?? new Map<number, Destinations>()).set(site, found));
    return found;
  }
}

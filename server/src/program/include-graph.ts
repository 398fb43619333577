import { basename, isWithin } from '../host/paths.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Event, Site, Trace } from '../runtime/trace.ts';
import { matches, type Patterns } from './patterns.ts';
import { visitEvents } from './traces.ts';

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

/** Each answer of `leadingTo` may hold every entry point. */
const MOST_LEADING = 200;

/** Which file includes which. */
export class IncludeGraph {
  /** The files that have run in some walk. */
  readonly covered = new Set<string>();
  /** Those of them that were run in full: not from a function on unknown arguments. */
  readonly walked = new Set<string>();
  /** The files that run without an include: Composer's `files` and `auto_prepend_file`. */
  readonly preloaded = new Set<string>();
  private readonly sites = new Map<string, Map<number, Destinations>>();
  private readonly sitesByTarget = new Map<string, Site[]>();
  private readonly sitesByPattern = new Map<string, Site[]>();
  private patternsByFile: Map<string, string[]> | undefined;
  private readonly leading = new Map<string, ReadonlySet<string>>();
  private readonly leadingToPattern = new Map<string, ReadonlySet<string>>();
  private readonly seen = new Set<Trace>();

  constructor(private readonly patterns: Patterns) {}

  /** @param isBlind the walk ran a function on unknown arguments, or went into dead branches */
  add(walk: Walk, isBlind: boolean): void {
    this.leading.clear();
    this.leadingToPattern.clear();
    visitEvents(walk, this.seen, (event) => this.note(event, isBlind));
  }

  /**
   * A copy to ask, in which the file's includes have other indexes. Those that have none are gone.
   * What their targets include stays, since each of those would get a walk of its own.
   */
  renumbered(file: string, indexes: readonly (number | undefined)[]): IncludeGraph {
    const moved = (site: Site): Site[] => {
      const index = site.file === file ? indexes[site.site] : site.site;
      return index === undefined ? [] : [{ file: site.file, site: index }];
    };
    const own = [...this.sites.get(file) ?? []];
    const sites = new Map(this.sites).set(file, new Map(own.flatMap(([site, found]) => moved({ file, site }).map((one) => [one.site, found] as const))));
    const [sitesByTarget, sitesByPattern] = [new Map(this.sitesByTarget), new Map(this.sitesByPattern)];
    for (const [, { targets, patterns, possible }] of own) {
      for (const target of targets) sitesByTarget.set(target, this.includers(target).flatMap(moved));
      for (const pattern of [...patterns, ...possible]) sitesByPattern.set(pattern, this.sitesByPattern.get(pattern)?.flatMap(moved) ?? []);
    }
    for (const [, { targets }] of own) for (const target of targets) if (sitesByTarget.get(target)?.length === 0) sitesByTarget.delete(target);
    const { covered, walked, preloaded, patternsByFile } = this;
    return Object.assign(new IncludeGraph(this.patterns), { covered, walked, preloaded, patternsByFile, sites, sitesByTarget, sitesByPattern });
  }

  /** Its includes lead to no file and no partly known path that those of the other do not. */
  staysWithin(other: IncludeGraph): boolean {
    return [...this.sites].every(([file, sites]) => [...sites].every(([site, { targets, patterns, possible }]) => other.knows({ file, site }, targets, [...patterns, ...possible])));
  }

  /** Whether the include has led to all of these. One in a function that has run on unknown arguments is taken to lead to any partly known path. */
  knows({ file, site }: Site, targets: Iterable<string>, patterns: readonly string[]): boolean {
    const known = this.destinations(file, site);
    return known !== undefined && [...targets].every((target) => known.targets.has(target))
      && (known.possible.size > 0 || patterns.every((pattern) => known.patterns.has(pattern)));
  }

  destinations(file: string, site: number): Destinations | undefined {
    return this.sites.get(file)?.get(site);
  }

  /** The includes whose known path leads to the file. */
  includers(file: string): readonly Site[] {
    return this.sitesByTarget.get(file) ?? [];
  }

  /** The files in the folder, at any depth, that have such an include. */
  includedWithin(folder: string): string[] {
    return [...this.sitesByTarget.keys()].filter((file) => isWithin(folder, file));
  }

  /** The includes whose partly known path could lead to the file: those that say something about it, or the broad ones. */
  possibleIncluders(file: string, which: 'narrow' | 'broad'): Site[] {
    const found: Site[] = [];
    for (const sites of this.possibleIncludersByPath(file, which)) for (const site of sites) if (site.file !== file) found.push(site);
    return found;
  }

  /** The same with the file's own includes, in lists that all files share which fit the same path. */
  possibleIncludersByPath(file: string, which: 'narrow' | 'broad'): (readonly Site[])[] {
    const patterns = this.patternsMatching(file).filter((pattern) => this.patterns.isBroad(pattern) === (which === 'broad'));
    return patterns.map((pattern) => this.sitesByPattern.get(pattern) ?? []);
  }

  /** A partly known path has a part of the file's name, as `db_*.php` does. */
  isHintedAt(file: string): boolean {
    return this.patternsMatching(file).map(basename).some((name) => /[a-z\d]/i.test(name.replace(/\.(php|inc|phtml)\b/g, '')) && matches(name, basename(file)));
  }

  /** A partly known path leads to the file's own folder, with one name for each of its holes. */
  isAimedAt(file: string): boolean {
    const steps = file.split('/').reverse();
    return this.patternsMatching(file).some((pattern) => !this.patterns.isBroad(pattern)
      && pattern.replace(/^\*[^/]*\//, '').split('/').reverse().every((step, index) => matches(step, steps[index] ?? '')));
  }

  /** Something loads the file, or a path that says something about it could. */
  isIncluded(file: string): boolean {
    return this.preloaded.has(file) || this.includers(file).some((site) => site.file !== file) || this.possibleIncluders(file, 'narrow').length > 0;
  }

  /** The file, and all that may lead to it through any number of includes. */
  leadingTo(file: string): ReadonlySet<string> {
    const known = this.leading.get(file);
    if (known) return known;
    if (this.leading.size >= MOST_LEADING) this.leading.clear();
    const found = this.leadingToAny([file]);
    this.leading.set(file, found);
    return found;
  }

  /** The file may lead to one of its own `possibleIncluders` that are broad. Hundreds of files may have the same ones. */
  leadsToBroadIncluder(file: string): boolean {
    return this.patternsMatching(file).filter((pattern) => this.patterns.isBroad(pattern)).some((pattern) => {
      const holders = (this.sitesByPattern.get(pattern) ?? []).map((site) => site.file);
      if (holders.includes(file)) return this.leadingToAny(holders.filter((holder) => holder !== file)).has(file);
      const found = this.leadingToPattern.get(pattern) ?? this.leadingToAny(holders);
      this.leadingToPattern.set(pattern, found);
      return found.has(file);
    });
  }

  /** The files that an include can name; none if its path tells too little. */
  filesAt(file: string, site: number): string[] {
    const found = this.destinations(file, site);
    return found ? [...new Set([...found.targets, ...this.tellingPatterns(found).flatMap((pattern) => this.patterns.files(pattern))])] : [];
  }

  /** Whether `filesAt` has any, of which there may be thousands. */
  namesAnyFile(file: string, site: number): boolean {
    const found = this.destinations(file, site);
    return found !== undefined && (found.targets.size > 0 || this.tellingPatterns(found).some((pattern) => this.patterns.files(pattern).length > 0));
  }

  private leadingToAny(files: readonly string[]): Set<string> {
    const found = new Set(files);
    const patterns = new Set<string>();
    for (const next of found) {
      for (const site of this.includers(next)) found.add(site.file);
      for (const pattern of this.patternsMatching(next)) {
        if (patterns.size === patterns.add(pattern).size || this.patterns.isBroad(pattern)) continue;
        for (const site of this.sitesByPattern.get(pattern) ?? []) found.add(site.file);
      }
    }
    return found;
  }

  private tellingPatterns({ targets, patterns, possible }: Destinations): string[] {
    return [...(targets.size + patterns.size > 0 ? patterns : possible)].filter((pattern) => !this.patterns.isBroad(pattern));
  }

  private patternsMatching(file: string): readonly string[] {
    if (!this.patternsByFile) {
      this.patternsByFile = new Map();
      for (const pattern of this.sitesByPattern.keys()) {
        for (const matched of this.patterns.files(pattern)) append(this.patternsByFile, matched, pattern);
      }
    }
    return this.patternsByFile.get(file) ?? [];
  }

  private note(event: Event, isBlind: boolean): void {
    if (event.kind === 'loaded') {
      this.covered.add(event.trace.file);
      if (!isBlind) this.walked.add(event.trace.file);
      if (event.by === 'composer-files' || event.by === 'auto-prepend' || event.by === 'auto-append') this.preloaded.add(event.trace.file);
    } else if (event.kind === 'missing' && event.template !== undefined) {
      this.addTarget(event, event.template);
    } else if (event.kind === 'resolved') {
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
          append(this.sitesByPattern, pattern, { file: event.file, site: event.site });
          this.patternsByFile = undefined;
        }
        destinations[isBlind ? 'possible' : 'patterns'].add(pattern);
      }
    }
  }

  private addTarget({ file, site }: Site, target: string): void {
    const destinations = this.destinationsOf({ file, site });
    const isOnlyForLoader = destinations.ofLoader?.delete(target);
    if (destinations.targets.has(target) && !isOnlyForLoader) return;
    destinations.targets.add(target);
    append(this.sitesByTarget, target, { file, site });
  }

  private destinationsOf({ file, site }: Site): Destinations {
    let found = this.destinations(file, site);
    if (found) return found;
    found = { targets: new Set(), patterns: new Set(), possible: new Set(), tried: new Set(), hasAbsolute: false, isForLoader: false, ofLoader: undefined };
    this.sites.set(file, (this.sites.get(file) ?? new Map<number, Destinations>()).set(site, found));
    return found;
  }
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

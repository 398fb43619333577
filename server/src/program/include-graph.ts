import { basename, isWithin } from '../host/paths.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Event, Site, Trace } from '../runtime/trace.ts';
import { type Destinations, IncludeSites } from './include-sites.ts';
import { matches, type Patterns } from './patterns.ts';
import { visitEvents } from './traces.ts';

/** Each answer of `leadingTo` may hold every entry point. */
const MOST_LEADING = 200;

/** Which file includes which. */
export class IncludeGraph {
  /** The files that have run in some walk. */
  readonly covered: Set<string>;
  /** Those of them that were run in full: not from a function on unknown arguments. */
  readonly walked: Set<string>;
  /** The files that run without an include: Composer's `files` and `auto_prepend_file`. */
  readonly preloaded: Set<string>;
  private readonly leading = new Map<string, ReadonlySet<string>>();
  private readonly leadingToPattern = new Map<string, ReadonlySet<string>>();
  private readonly seen = new Set<Trace>();

  /** @param original for a copy, which shares what has run with it */
  constructor(private readonly patterns: Patterns, readonly sites = new IncludeSites(patterns), original?: IncludeGraph) {
    this.covered = original?.covered ?? new Set();
    this.walked = original?.walked ?? new Set();
    this.preloaded = original?.preloaded ?? new Set();
  }

  /** @param isBlind the walk ran a function on unknown arguments, or went into dead branches */
  add(walk: Walk, isBlind: boolean): void {
    this.leading.clear();
    this.leadingToPattern.clear();
    visitEvents(walk, this.seen, (event) => this.note(event, isBlind));
  }

  /** As `IncludeSites.renumbered`. What the targets of a lost include load stays, since each of them would get a walk of its own. */
  renumbered(file: string, indexes: readonly (number | undefined)[]): IncludeGraph {
    return new IncludeGraph(this.patterns, this.sites.renumbered(file, indexes), this);
  }

  destinations(file: string, site: number): Destinations | undefined {
    return this.sites.at(file, site);
  }

  /** The includes whose known path leads to the file. */
  includers(file: string): readonly Site[] {
    return this.sites.to(file);
  }

  /** The files in the folder, at any depth, that have such an include. */
  includedWithin(folder: string): string[] {
    return this.sites.targets().filter((file) => isWithin(folder, file));
  }

  /** The includes whose partly known path could lead to the file: those that say something about it, or the broad ones. */
  possibleIncluders(file: string, which: 'narrow' | 'broad'): Site[] {
    const found: Site[] = [];
    for (const sites of this.possibleIncludersByPath(file, which)) for (const site of sites) if (site.file !== file) found.push(site);
    return found;
  }

  /** The same with the file's own includes, in lists that all files share which fit the same path. */
  possibleIncludersByPath(file: string, which: 'narrow' | 'broad'): (readonly Site[])[] {
    const patterns = this.sites.patternsMatching(file).filter((pattern) => this.patterns.isBroad(pattern) === (which === 'broad'));
    return patterns.map((pattern) => this.sites.withPattern(pattern));
  }

  /** A partly known path has a part of the file's name, as `db_*.php` does. */
  isHintedAt(file: string): boolean {
    return this.sites.patternsMatching(file).map(basename).some((name) => /[a-z\d]/i.test(name.replace(/\.(php|inc|phtml)\b/g, '')) && matches(name, basename(file)));
  }

  /** A partly known path leads to the file's own folder, with one name for each of its holes. */
  isAimedAt(file: string): boolean {
    const steps = file.split('/').reverse();
    return this.sites.patternsMatching(file).some((pattern) => !this.patterns.isBroad(pattern)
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
    return this.sites.patternsMatching(file).filter((pattern) => this.patterns.isBroad(pattern)).some((pattern) => {
      const holders = this.sites.withPattern(pattern).map((site) => site.file);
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
      for (const pattern of this.sites.patternsMatching(next)) {
        if (patterns.size === patterns.add(pattern).size || this.patterns.isBroad(pattern)) continue;
        for (const site of this.sites.withPattern(pattern)) found.add(site.file);
      }
    }
    return found;
  }

  private tellingPatterns({ targets, patterns, possible }: Destinations): string[] {
    return [...(targets.size + patterns.size > 0 ? patterns : possible)].filter((pattern) => !this.patterns.isBroad(pattern));
  }

  private note(event: Event, isBlind: boolean): void {
    if (event.kind === 'loaded') {
      this.covered.add(event.trace.file);
      if (!isBlind) this.walked.add(event.trace.file);
      if (event.by === 'composer-files' || event.by === 'auto-prepend' || event.by === 'auto-append') this.preloaded.add(event.trace.file);
    } else if (event.kind === 'missing' && event.template !== undefined) {
      this.sites.addTarget(event, event.template);
    } else if (event.kind === 'resolved') {
      this.sites.add(event, isBlind);
    }
  }
}

import { isWithin } from '../../host/paths.ts';
import type { Outline } from '../../php/facts.ts';
import { propertyOf } from '../../workspace/json-file.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { placesOf, type AutoloadRule } from './autoload-rule.ts';
import type { ComposerProject } from './composer-project.ts';
import type { Dump } from './dump.ts';

export interface AbsentClass {
  declaration: Outline['declarations'][number];
  /** Where the dump has it instead. */
  dumpedAt?: string;
}

const known = new WeakMap<ComposerProject, Staleness>();

/** Undefined where there is no dump, or none that composer.json can be held against. */
export function staleness(workspace: Workspace, composer: ComposerProject): Staleness | undefined {
  const { dump, manifest, tellsAll } = composer;
  if (!dump || !manifest || manifest.fault || !tellsAll) return undefined;
  if (!known.has(composer)) known.set(composer, new Staleness(workspace, composer, manifest, dump));
  return known.get(composer);
}

/** How a dump differs from what a new one would be. */
export class Staleness {
  private withDev?: boolean;

  constructor(
    private readonly workspace: Workspace,
    private readonly composer: ComposerProject,
    private readonly manifest: Manifest,
    private readonly dump: Dump,
  ) {}

  /** A rule that is faulty in itself is left to `invalid-autoload-rule`. */
  rulesAbsent(): AutoloadRule[] {
    return this.composer.rules.all.filter((rule) => this.shouldBeDumped(rule) && this.isDumped(rule) === false);
  }

  /** A plugin or a script can add rules while Composer dumps. */
  rulesLeftOver(): readonly AutoloadRule[] {
    const { rules, installed } = this.composer;
    const hasHooks = this.composer.packages().some(({ type }) => type === 'composer-plugin')
      || propertyOf(propertyOf(this.manifest.tree, 'scripts')?.value, 'pre-autoload-dump') !== undefined;
    if (hasHooks || installed?.problem || this.manifest.flaws.length > 0 || rules.root.some((rule) => !isSound(rule))) return [];
    return rules.leftOver.filter(({ path }) => this.workspace.isOwn(path) && !this.composer.packageOf(path));
  }

  /** By `classmap` rule, the dumped classes that are nowhere now. */
  classesGone(): Map<AutoloadRule, string[]> {
    const { host } = this.workspace;
    const places = this.composer.rules.root.filter(({ kind }) => kind === 'classmap').map((rule) => ({ rule, places: placesOf(host, rule) }));
    const gone = new Map<AutoloadRule, string[]>();
    for (const [name, path] of places.length > 0 ? this.dump.classMap() : []) {
      const rule = places.find((candidate) => candidate.places.some((place) => isWithin(place, path)))?.rule;
      if (!rule || !this.workspace.isOwn(path) || this.declares(path, name) || this.composer.autoloader.classMap.find(name)) continue;
      gone.set(rule, [...gone.get(rule) ?? [], name]);
    }
    return gone;
  }

  /** The file's classes that would load after a new dump, and do not now. */
  classesAbsentIn(file: string): AbsentClass[] {
    const { autoloader } = this.composer;
    const { declarations } = this.workspace.outline(file);
    return autoloader.scanner.classesIn(file).flatMap((name) => {
      const dumpedAt = this.dump.classMap().get(name);
      if (dumpedAt !== undefined && this.declares(dumpedAt, name)) return [];
      const needsMap = dumpedAt !== undefined || this.dump.authoritative;
      const found = autoloader.classMap.find(name) ?? (needsMap ? autoloader.optimized.find(name) : undefined);
      if (found?.file !== file || !found.rule || !this.shouldBeDumped(found.rule) || this.isDumped(found.rule) === false) return [];
      if (!needsMap && autoloader.prefixes.find(name, []).file === file) return [];
      const declaration = declarations.find((declared) => declared.kind === 'class' && declared.name === name);
      return declaration ? [{ declaration, dumpedAt }] : [];
    });
  }

  private shouldBeDumped(rule: AutoloadRule): boolean {
    return isSound(rule) && (!rule.dev || this.isWithDev());
  }

  /** A `classmap` rule shows only through its classes. Undefined where it cannot show. */
  private isDumped(rule: AutoloadRule): boolean | undefined {
    if (rule.kind === 'exclude-from-classmap') return undefined;
    if (rule.kind !== 'classmap') return this.composer.rules.isDumped(rule);
    const names = this.composer.autoloader.classMap.scannedClasses().filter((mapped) => mapped.rule === rule).map(({ name }) => name);
    if (names.some((name) => this.dump.classMap().has(name))) return true;
    const places = placesOf(this.workspace.host, rule);
    return names.length === 0 ? undefined : [...this.dump.classMap().values()].some((path) => places.some((place) => isWithin(place, path)));
  }

  /** Nothing records `dump-autoload --no-dev`, so the development rules themselves have to tell. */
  private isWithDev(): boolean {
    const { rules, installed } = this.composer;
    // A rule that `autoload` has too is in every dump.
    const isShared = ({ kind, prefix, path }: AutoloadRule): boolean =>
      rules.root.some((other) => !other.dev && other.kind === kind && other.prefix === prefix && other.path === path);
    const devRules = (): AutoloadRule[] => rules.all.filter((rule) => rule.dev && !isShared(rule));
    return (this.withDev ??= installed?.withDev !== false && (devRules().some((rule) => this.isDumped(rule))
      || (installed?.withDev === true && !devRules().some((rule) => rule.package && this.isDumped(rule) === false))));
  }

  private declares(path: string, name: string): boolean {
    const { workspace } = this;
    return workspace.host.kind(path) === 'file'
      && (this.composer.autoloader.scanner.classesIn(path).includes(name) || workspace.facts(path).skipped !== undefined);
  }
}

function isSound({ entry, prefix, isMissing, slip }: AutoloadRule): boolean {
  return entry !== undefined && !entry.isFlawed && entry.prefix === prefix && !isMissing && slip === undefined;
}

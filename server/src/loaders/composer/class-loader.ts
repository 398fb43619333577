import { child } from '../../host/paths.ts';
import { symbolKey } from '../../php/names.ts';
import type { Attempt, Loader, Lookup, NamingRule } from '../../runtime/loader.ts';
import type { Location } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { attempt, psr0Rule, psr4Rule, psrLabel, stemFor, type Standard } from '../psr.ts';

/** Where a prefix or a mapped class comes from. */
export interface Origin {
  source?: Location;
  dev?: boolean;
}

interface Place extends Origin {
  path: string;
  label?: string;
}

type Prefixes = Map<string, Place[]>;

/** `Composer\Autoload\ClassLoader`: a class map, then PSR-4, then PSR-0. All paths are absolute. */
export class ClassLoader implements Loader {
  useIncludePath = false;
  private readonly psr4: Prefixes = new Map();
  private readonly psr0: Prefixes = new Map();
  private readonly classMap = new Map<string, Place>();

  constructor(private readonly workspace: Workspace, readonly label = 'Composer') {}

  addPsr4(prefix: string, folders: readonly string[], prepend = false, origin: Origin = {}): void {
    addFolders(this.psr4, prefix, folders, prepend, origin);
  }

  /** Adds a PSR-0 prefix. */
  add(prefix: string, folders: readonly string[], prepend = false, origin: Origin = {}): void {
    addFolders(this.psr0, prefix, folders, prepend, origin);
  }

  /** A later entry replaces an earlier one. */
  addClassMap(map: Iterable<readonly [name: string, file: string]>, origin: Origin = {}): void {
    for (const [name, path] of map) this.classMap.set(name, { ...origin, path });
  }

  /** The first file that exists is taken, whatever it declares. */
  find(name: string, includePath: readonly string[]): Lookup {
    const mapped = this.classMap.get(name);
    // A mapped file that is gone does not fall through to the prefixes.
    if (mapped) return lookUp(this.workspace, name, [tryPlace(this.workspace, 'class map', mapped.path, mapped)]);
    const lookup = lookUp(this.workspace, name, this.attempts(name, includePath));
    if (lookup.file === undefined) lookup.tried.push(...this.underMiscasedPrefixes(name));
    return lookup;
  }

  /** Every path that the prefixes give for the name, in the order tried. */
  *attempts(name: string, includePath: readonly string[]): Generator<Attempt> {
    for (let cut = name.lastIndexOf('\\'); cut > 0; cut = name.lastIndexOf('\\', cut - 1)) {
      const prefix = name.slice(0, cut + 1);
      if (this.psr4.has(prefix)) yield* this.under('psr-4', prefix, name);
    }
    if (this.psr4.has('')) yield* this.under('psr-4', '', name);
    for (const prefix of this.psr0.keys()) if (prefix !== '' && name.startsWith(prefix)) yield* this.under('psr-0', prefix, name);
    if (this.psr0.has('')) yield* this.under('psr-0', '', name);
    if (!this.useIncludePath) return;
    for (const folder of includePath) yield attempt(this.workspace, 'include path', child(folder, `${stemFor('psr-0', '', name)}.php`));
  }

  namingRules(): NamingRule[] {
    return (['psr-4', 'psr-0'] as const).flatMap((standard) => [...this.prefixes(standard)].flatMap(([prefix, places]) => (
      places.map(({ path, source }) => psrNamingRule(this.workspace, standard, prefix, path, source)))));
  }

  private *under(standard: Standard, prefix: string, name: string): Generator<Attempt> {
    const places = this.prefixes(standard).get(prefix);
    const stem = places && stemFor(standard, prefix, name);
    if (!places || stem === undefined) return;
    for (const place of places) {
      yield tryPlace(this.workspace, (place.label ??= psrLabel(this.workspace, standard, prefix, place.path)), child(place.path, `${stem}.php`), place);
    }
  }

  /** Prefixes are compared in their exact letter case on every system. */
  private *underMiscasedPrefixes(name: string): Generator<Attempt> {
    const key = symbolKey('class', name);
    for (const standard of ['psr-4', 'psr-0'] as const) {
      for (const prefix of this.prefixes(standard).keys()) {
        if (!mayStartWith(name, prefix) || !key.startsWith(symbolKey('class', prefix)) || name.startsWith(prefix)) continue;
        for (const tried of this.under(standard, prefix, prefix + name.slice(prefix.length))) {
          if (tried.outcome !== 'missing') yield { ...tried, outcome: 'other-case' };
        }
      }
    }
  }

  private prefixes(standard: Standard): Prefixes {
    return standard === 'psr-4' ? this.psr4 : this.psr0;
  }
}

export function psrNamingRule(workspace: Workspace, standard: Standard, prefix: string, path: string, source?: Location): NamingRule {
  const options = { prefix, folder: workspace.host.realPath(path) ?? path, label: psrLabel(workspace, standard, prefix, path), source };
  return standard === 'psr-4' ? psr4Rule(options) : psr0Rule(options);
}

export function tryPlace(workspace: Workspace, label: string, path: string, { source, dev }: Origin): Attempt {
  const tried = attempt(workspace, label, path, source);
  return dev ? { ...tried, dev } : tried;
}

/** Goes through the attempts up to the first file. */
export function lookUp(workspace: Workspace, name: string, attempts: Iterable<Attempt>): Lookup {
  const tried: Attempt[] = [];
  for (const next of attempts) {
    const file = next.outcome === 'found' ? workspace.host.realPath(next.path) : undefined;
    tried.push(file === undefined || mayDeclare(workspace, file, name) ? next : { ...next, outcome: 'declares-other' });
    if (file !== undefined) return { file, tried };
  }
  return { tried };
}

function mayDeclare(workspace: Workspace, file: string, name: string): boolean {
  const { declarations, loadsAtTopLevel } = workspace.outline(file);
  const key = symbolKey('class', name);
  return declarations.some((declared) => declared.kind === 'class' && symbolKey('class', declared.name) === key)
    || loadsAtTopLevel || workspace.facts(file).skipped !== undefined;
}

/** In any letter case. It rules out nearly all prefixes by their ends. */
function mayStartWith(name: string, prefix: string): boolean {
  const last = prefix.length - 1;
  return last >= 0 && last < name.length && (name.charCodeAt(0) | 32) === (prefix.charCodeAt(0) | 32) && (name.charCodeAt(last) | 32) === (prefix.charCodeAt(last) | 32);
}

function addFolders(prefixes: Prefixes, prefix: string, folders: readonly string[], prepend: boolean, origin: Origin): void {
  const added = folders.map((path) => ({ ...origin, path }));
  const present = prefixes.get(prefix) ?? [];
  prefixes.set(prefix, prepend ? [...added, ...present] : [...present, ...added]);
}

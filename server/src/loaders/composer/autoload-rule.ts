import picomatch from 'picomatch';
import type { Host } from '../../host/host.ts';
import { ancestors, basename, child, dirname, isAbsolute, isWithin, join, resolve } from '../../host/paths.ts';
import type { AutoloadEntry } from '../../workspace/autoload-section.ts';
import { countWildcards, MOST_WILDCARDS } from '../../workspace/globs.ts';
import type { Package } from '../../workspace/installed.ts';
import { locate, type Location } from '../../workspace/location.ts';
import type { Standard } from '../psr.ts';

/** One path of one rule of the root or a package, as it was meant. */
export interface AutoloadRule {
  kind: AutoloadEntry['kind'];
  prefix: string;
  /** Absolute; a pattern for `exclude-from-classmap`, and maybe for `classmap`. */
  path: string;
  /** The folder that the rule's paths start from. */
  base: string;
  dev: boolean;
  package?: Package;
  /** Absent for a rule that only the dump tells of. */
  entry?: AutoloadEntry;
  source?: Location;
  isMissing: boolean;
  /** How the path as written differs from the one that exists. */
  slip?: 'letter-case' | 'leading-slash' | 'file-for-folder';
}

export type PsrRule = AutoloadRule & { kind: Standard };

export interface RuleOwner {
  folder: string;
  /** Its composer.json, if the entries' spans lie in one. */
  file?: string;
  package?: Package;
  targetDir?: string;
}

const ESCAPES = new Map([['\b', 'b'], ['\f', 'f'], ['\n', 'n'], ['\r', 'r'], ['\t', 't']]);

export function ruleOf(host: Host, entry: AutoloadEntry, owner: RuleOwner): AutoloadRule {
  const { kind } = entry;
  const base = baseOf(entry, owner);
  const written = withBackslashes(entry.path).replaceAll('\\', '/');
  const rule = {
    kind, base, entry, prefix: prefixMeant(entry), dev: entry.dev || owner.package?.dev === true, package: owner.package,
    source: owner.file === undefined ? undefined : locate(owner.file, entry), isMissing: false,
  };
  const path = owner.package || kind === 'exclude-from-classmap' ? join(base, written) : resolve(base, written);
  if (isPsr(rule) && !owner.package && host.kind(path) === 'file') return { ...rule, path: dirname(path), slip: 'file-for-folder' };
  if (kind === 'exclude-from-classmap' || host.kind(path)) return { ...rule, path };
  if (kind === 'classmap' && path.includes('*')) return { ...rule, path, isMissing: expand(host, path).length === 0 };
  const moved = besideTargetDir(written, base, owner);
  if (moved !== undefined && !isPsr(rule) && host.kind(moved)) return { ...rule, path: moved };
  const spelled = host.spelledOnDisk(path);
  if (spelled !== undefined) return { ...rule, path: spelled, slip: 'letter-case' };
  if (isAbsolute(written) && host.kind(join(base, written))) return { ...rule, path: join(base, written), slip: 'leading-slash' };
  return { ...rule, path, isMissing: true };
}

export function isPsr<Rule extends Pick<AutoloadRule, 'kind'>>(rule: Rule): rule is Rule & { kind: Standard } {
  return rule.kind === 'psr-4' || rule.kind === 'psr-0';
}

/** With single backslashes between its parts, none in front and, for PSR-4, one at the end. */
function prefixMeant({ kind, prefix }: Pick<AutoloadEntry, 'kind' | 'prefix'>): string {
  const tidy = withBackslashes(prefix).trim().replace(/[\\/]+/g, '\\').replace(/^\\/, '');
  return kind === 'psr-4' && tidy !== '' && !tidy.endsWith('\\') ? `${tidy}\\` : tidy;
}

/** The files and folders that a rule names, by their real paths. */
export function placesOf(host: Host, { kind, path }: AutoloadRule): string[] {
  const paths = kind === 'classmap' ? expand(host, path) : [path];
  return paths.flatMap((place) => host.realPath(place) ?? []);
}

/** A `*` in a classmap path stands for folders, as in a shell. */
export function expand(host: Host, path: string): string[] {
  if (!path.includes('*') || host.kind(path)) return [path];
  if (countWildcards(path) > MOST_WILDCARDS) return [];
  const [root = '/', ...steps] = [...ancestors(path)].reverse();
  return steps.map(basename).reduce((folders, name) => {
    const matches = name.includes('*') ? picomatch(name.replace(/[()!+@]/g, '\\$&'), { noglobstar: true, windows: false }) : undefined;
    return folders.flatMap((folder) => (matches ? host.list(folder).map((entry) => entry.name).filter((other) => matches(other)) : [name])
      .map((found) => child(folder, found)).filter((found) => host.kind(found) === 'folder'));
  }, [root]);
}

/** A package with a `target-dir` is installed that far below the folder that its rules start from. */
function baseOf({ kind }: AutoloadEntry, owner: RuleOwner): string {
  const { folder, targetDir = '' } = owner;
  const depth = targetDir.split('/').filter((segment) => segment !== '').length;
  const base = [...ancestors(folder)][depth];
  // The root's PSR-0 rules get a loader that leaves the target-dir out of the path, which comes to the same where it is real.
  const isAbove = base !== undefined && join(base, targetDir) === folder && (owner.package !== undefined || kind === 'psr-0');
  return isAbove ? base : folder;
}

function besideTargetDir(written: string, base: string, { targetDir, package: installed }: RuleOwner): string | undefined {
  if (targetDir === undefined) return undefined;
  if (installed) return join(base, targetDir, written);
  return isWithin(join(targetDir), join(written)) ? join(base, join(written).slice(join(targetDir).length)) : undefined;
}

/** `"App\tests\\"` is valid JSON, with a tab in it. */
function withBackslashes(text: string): string {
  return text.replace(/[\b\f\n\r\t]/g, (control) => `\\${ESCAPES.get(control) ?? ''}`);
}

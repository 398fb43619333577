import { ancestors } from '../../host/paths.ts';
import type { IncludeSite } from '../../php/facts.ts';
import type { Program } from '../../program/program.ts';
import { loadsOf, type Route } from '../../program/traces.ts';
import type { Attempt } from '../../runtime/loader.ts';
import { type LoadedBy, type Site } from '../../runtime/trace.ts';
import { type Location, locate } from '../../workspace/location.ts';
import type { Finding, Related } from '../rule.ts';

const VERBS: Partial<Record<LoadedBy, string>> = { autoload: 'autoloads', 'composer-files': 'runs', 'auto-prepend': 'prepends', 'auto-append': 'appends' };

/** Each include from the entry point down. */
export function chainOf({ workspace }: Program, route: Route): Related[] {
  return loadsOf(route).flatMap(({ at, by, trace }) => {
    const verb = VERBS[by] ?? 'includes';
    return at ? [{ location: at, message: `${workspace.relative(at.file)} ${verb} ${workspace.relative(trace.file)} here.` }] : [];
  });
}

/** " when PHP is started on cron.php", unless that goes without saying. */
export function whenStarted({ workspace }: Program, { walk: { start } }: Route, file: string): string {
  return start.mode === 'closed' && start.file !== file ? ` when PHP is started on ${workspace.relative(start.file)}` : '';
}

/** "the rule PSR-4 Shop\ → src/ looks for src/Cart.php" */
export function whereItLooks({ workspace }: Program, { loader, path, outcome }: Attempt): string {
  const who = /^PSR-/.test(loader) ? `the ${loader.replace(' ', ' rule `')}\`` : loader;
  return outcome === 'declares-other' ? `${who} opens ${workspace.relative(path)}, which does not declare it` : `${who} looks for ${workspace.relative(path)}`;
}

/** The place where the class was most likely meant to be: not a class map's folder or file, nor a package's catch-all rule. */
export function mostTelling({ workspace }: Program, tried: readonly Attempt[]): Attempt | undefined {
  const paths = tried.filter(({ path, loader, outcome }) => workspace.host.kind(path) !== 'folder' && !(outcome === 'missing' && loader.startsWith('classmap '))
    && (workspace.isOwn(path) || !loader.includes('""')));
  // Of the folders on an include path, the one that has most of the way is the likeliest.
  const missingSteps = ({ path }: Attempt): number => [...ancestors(path)].findIndex((step) => workspace.host.kind(step) !== undefined);
  return paths.find(({ outcome }) => outcome !== 'missing')
    ?? paths.filter(({ loader }) => loader === paths[0]?.loader).sort((a, b) => missingSteps(a) - missingSteps(b))[0];
}

export function rulesTried(program: Program, tried: readonly Attempt[]): Related[] {
  const attempt = mostTelling(program, tried);
  return attempt?.source ? [{ location: attempt.source, message: sentence(whereItLooks(program, attempt)) }] : [];
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

export function includeAt({ workspace }: Program, { file, site }: Site): IncludeSite {
  const found = workspace.facts(file).includes[site];
  if (!found) throw new Error(`${file} has no include number ${site}`);
  return found;
}

/** The path of an include, or the call that gives a helper function the name. */
export function pathLocation(program: Program, event: Site & { supplier?: Location }): Location {
  return event.supplier ?? locate(event.file, includeAt(program, event).path);
}

/** Many runs meet the same fault. The first finding at each place stands for all. */
export function* oncePerPlace(findings: Iterable<Finding>): Generator<Finding> {
  const places = new Set<number>();
  for (const finding of findings) {
    if (!places.has(finding.location.start)) yield finding;
    places.add(finding.location.start);
  }
}

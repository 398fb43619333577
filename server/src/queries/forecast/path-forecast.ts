import { lazy } from '../../host/lazy.ts';
import { dirname, isAbsolute } from '../../host/paths.ts';
import type { Composers } from '../../loaders/composer/composers.ts';
import { Frameworks } from '../../program/conventions.ts';
import { Happenings } from '../../program/happenings.ts';
import { PackageNames } from '../../program/package-names.ts';
import { Program } from '../../program/program.ts';
import { isDeclaredEntryPoint, looksLikeScript } from '../../program/scripts.ts';
import type { Surroundings } from '../../program/surroundings.ts';
import { Survey } from '../../program/survey.ts';
import { Walker } from '../../program/walker.ts';
import { unresolvedInclude } from '../../rules/unresolved-include.ts';
import { LIMITS } from '../../runtime/limits.ts';
import { isDotRelative } from '../../runtime/loading/include-path.ts';
import type { Goal, Mode } from '../../runtime/run.ts';
import type { Walk } from '../../runtime/runtime.ts';
import { usageOf } from '../../runtime/scopes/usage.ts';
import type { Missing } from '../../runtime/trace.ts';
import { Excerpt } from '../../workspace/excerpt.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Diagnostic } from '../answers.ts';
import { diagnose } from '../diagnose.ts';
import { Abridgement } from './abridgement.ts';
import { FileSigns } from './file-signs.ts';
import type { LostInclude } from './lost-includes.ts';
import { PlainIncludes } from './plain-includes.ts';
import { plainValues } from './plain-path.ts';
import { type Skim, wordOf } from './skim.ts';
import { stemOf } from './suspects.ts';

/** Each file that names the missing one is parsed, since it may write it. */
const MOST_MENTIONS = 50;
const MOST_SCRIPTS_TRIED = 10;

/** Reports an open file's missing includes before the workspace is parsed, by short walks that read only what they come to. */
export class PathForecast {
  private readonly includes: PlainIncludes;
  private readonly code = lazy(() => new Abridgement(this.whole, this.skim));

  constructor(private readonly whole: Workspace, private readonly composers: Composers, private readonly skim: Skim, private readonly log: (message: string) => void) {
    this.includes = new PlainIncludes(whole, skim);
  }

  /** They have no fixes. */
  findings(file: string, lost: readonly LostInclude[]): Diagnostic[] {
    const { whole, composers, skim, log } = this;
    const suspects = lost.filter(({ name }) => skim.mentionsOf(name).length <= MOST_MENTIONS);
    if (suspects.length === 0) return [];
    const listed = new Set([file, ...suspects.flatMap(({ name }) => skim.mentionsOf(name))]);
    const workspace = new Excerpt(whole, listed, { factsOf: () => undefined, declarers: (name) => skim.declarersOf(name) });
    const surroundings = { workspace, composers, frameworks: new Frameworks({ workspace, composers }) };
    const walker = new Walker(surroundings, log);
    const { walk, sites } = this.follow(surroundings, walker, file, suspects.map(({ site }) => site));
    const settled = new Set(sites.map((site) => whole.facts(file).includes[site]?.path.start));
    const survey = new Survey(surroundings, walker);
    const program = new Program({ ...surroundings, survey, packageNames: new PackageNames(workspace), happenings: new Happenings([walk]) });
    return diagnose(program, file, { codes: [unresolvedInclude.code], log })
      .filter(({ location }) => settled.has(location.start)).map((diagnostic) => ({ ...diagnostic, fixes: () => [] }));
  }

  /** A walk to the includes, and those of them that all walks will find missing too. */
  private follow(surroundings: Surroundings, { runtime }: Walker, file: string, sites: readonly number[]): { walk: Walk; sites: number[] } {
    const script = this.includes.firstsAbove(file).slice(0, MOST_SCRIPTS_TRIED)
      .find((one) => isDeclaredEntryPoint(surroundings, one) || looksLikeScript(surroundings, one));
    const walkTo = (wanted: readonly number[], mode: Mode): { walk: Walk; goal: Goal; missing: Missing[] } => {
      const goal: Goal = { file, sites: wanted, arrivals: new Map() };
      const walk = runtime.walkTo({ file: script ?? file, project: this.whole.projectOf(script ?? file), mode }, goal, LIMITS.work);
      return { walk, goal, missing: new Happenings([walk]).in(file, 'missing').map(({ event }) => event).filter((event) => this.isTelling(event, goal)) };
    };
    const { walk, goal, missing } = walkTo(sites, script === undefined ? 'open' : 'closed');
    const isFirst = script !== undefined && this.startsItsRuns(surroundings, script);
    const telling = isFirst ? missing : missing.filter((event) => this.holdsInAnyContext(event, goal, script !== undefined));
    const fixed = telling.map(({ site }) => site).filter((site) => this.isFixedPath(file, site));
    const others = script === undefined ? [] : telling.map(({ site }) => site).filter((site) => !fixed.includes(site));
    // A script that proves to be no entry point runs in an open world.
    const confirmed = others.length > 0 ? walkTo(others, 'open').missing : [];
    return { walk, sites: [...fixed, ...confirmed.map(({ site }) => site)] };
  }

  /** No include is likely to lead to the script. */
  private startsItsRuns(surroundings: Surroundings, script: string): boolean {
    if (isDeclaredEntryPoint(surroundings, script)) return true;
    if (stemOf(script) === 'index') return dirname(script) === this.whole.projectOf(script).root || !this.mayBePicked(script);
    const stem = new RegExp(wordOf(stemOf(script)), 'i');
    return ![...this.skim.signed].some(([other, { text }]) => other !== script && stem.test(text)) && !this.mayBePicked(script);
  }

  /** The wording of an include that is not plain points at it, as at a module's index.php. */
  private mayBePicked(script: string): boolean {
    const { whole, skim, includes } = this;
    const sources = { whole, skim, includes, code: this.code() };
    return [...includes.unsettled.keys()].some((file) => new FileSigns(sources, file).leadingTo([script]).length > 0);
  }

  /** An includer that the walk has not seen may settle a condition, check for the folder, or work in another. */
  private holdsInAnyContext({ file, site, written, tried }: Missing, goal: Goal, hasScript: boolean): boolean {
    const facts = this.whole.facts(file);
    const { accessGuard } = facts.signs;
    const mayRun = hasScript || accessGuard === undefined || accessGuard === '*' || this.skim.declarersOf(accessGuard).length > 0;
    return mayRun && goal.arrivals.get(site)?.isUnconditional === true && !isDotRelative(written) && this.hasFolder(tried)
      && usageOf(facts, 0).includes.some((include) => include.site === site && !include.isConditional);
  }

  private hasFolder(paths: readonly string[]): boolean {
    return paths.some((path) => this.whole.host.kind(dirname(path)) === 'folder');
  }

  /** Where not even the folder is there, the rule asks the whole workspace whether a host brings it. */
  private isTelling({ file, site, cause, supplier, tried }: Missing, goal: Goal): boolean {
    return goal.arrivals.get(site)?.targets.length === 0 && (cause === 'absent' || cause === 'installer') && !supplier
      && (this.hasFolder(tried) || this.isFixedPath(file, site, () => undefined));
  }

  /** It is the same absolute path in every run. */
  private isFixedPath(file: string, site: number, constants = (name: string): readonly string[] | undefined => this.includes.valuesOf(name)): boolean {
    const start = this.whole.facts(file).includes[site]?.path.start ?? 0;
    const [path, ...others] = plainValues(this.whole.text(file) ?? '', start, file, constants) ?? [];
    return path !== undefined && others.length === 0 && isAbsolute(path);
  }
}

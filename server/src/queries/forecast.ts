import { inSlices } from '../host/slices.ts';
import type { ComposerProject } from '../loaders/composer/composers.ts';
import { presumedClasses } from '../loaders/composer/packaged-classes.ts';
import { shortName } from '../php/names.ts';
import { Analyser } from '../program/analyser.ts';
import { questionsAbout } from '../program/check-wrappers.ts';
import { Frameworks } from '../program/conventions.ts';
import { originalsOf } from '../program/doubles.ts';
import type { Program } from '../program/program.ts';
import { Excerpt } from '../workspace/excerpt.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Diagnostic } from './answers.ts';
import { diagnose } from './diagnose.ts';
import { fixProgramOf } from './forecast/fix-program.ts';
import { mayFollowFlag, mayHaveUnseenHost, mayUseUnseenLibrary, movableLoadersIn, spreadingGapsIn } from './forecast/open-ends.ts';
import { Selection } from './forecast/selection.ts';
import type { Skim } from './forecast/skim.ts';
import { type Suspects, suspectsAmong, type Unfound } from './forecast/suspects.ts';

type Log = (message: string) => void;
/** What a forecast shares with the analysis of the whole workspace. */
export type Shared = Pick<Analyser, 'composers' | 'packageNames'>;

/**
 * Findings for open files before the workspace is parsed. Composer's rules and a search of all text single out the class names that may be
 * wrong. Few files can change their verdict, so the usual walks and rules run on those only.
 */
export class Forecast {
  private readonly analyser: Analyser;
  private readonly suspects: Suspects['names'];
  private readonly skim: Skim;
  private readonly fixPrograms = new Map<string, Program | undefined>();
  private mayBeHosted: readonly string[] = [];
  private readonly scans = new Map<ComposerProject, Promise<unknown>>();

  private constructor({ composers, packageNames }: Shared, private readonly excerpt: Excerpt, { names, skim }: Suspects, private readonly log: Log) {
    this.suspects = names;
    this.skim = skim;
    this.analyser = new Analyser(excerpt, log, composers, packageNames);
  }

  /** Undefined if nothing is suspect, or if too much of the workspace has a say. */
  static async of(workspace: Workspace, shared: Shared, unfound: Unfound, skim: Skim, log: Log): Promise<Forecast | undefined> {
    const { composers } = shared;
    const suspects = suspectsAmong(workspace, unfound, skim);
    if (!suspects) return undefined;
    const { names, hasMisplaced } = suspects;
    const files = [...names.keys()];
    const foreign = [...names].flatMap(([file, used]) =>
      used.filter((name) => !composers.loading(file).some((composer) => composer.ownsName(name))).map((name) => ({ file, name })));
    const heedsGaps = foreign.length > 0;
    const selection = new Selection(workspace, skim, {
      files, heedsGaps, mentioning: [...names.values()].flat().flatMap((name) => skim.mentionsOf(name)),
      // A test's loaders serve only tests. But its includes count for a file that no loader finds, and what it cannot read may hold a foreign name.
      withTests: heedsGaps || hasMisplaced || files.some((file) => workspace.isTest(file)),
    });
    const walk = async (excerpt: Excerpt | undefined): Promise<Forecast | undefined> => excerpt && new Forecast(shared, excerpt, suspects, log).walk();
    const isUnaffected = async ({ analyser }: Forecast): Promise<boolean> => {
      const ends = [
        ...heedsGaps ? spreadingGapsIn(analyser.program, selection.includes) : [],
        ...foreign.flatMap(({ file, name }) => movableLoadersIn(analyser.program, file, name)),
      ];
      const runs = ends.length === 0 ? undefined : (await walk(selection.runsOf(ends)))?.analyser.program;
      const isExcused = ({ file, name }: { file: string; name: string }): boolean => !runs || runs.hosting.gapBeside(file) !== undefined
        || runs.survey.loaders.of(file).some((loader) => loader.find(name).looksOutside ?? loader.find(name).madeUp);
      return ends.length === 0 || !foreign.some(isExcused);
    };
    const frameworks = new Frameworks({ workspace: new Excerpt(workspace, new Set(files)), composers });
    // Any dynamic include may load a misplaced class.
    const narrow = hasMisplaced || files.some((file) => learnsFromCode(frameworks, workspace, file)) ? undefined : await walk(selection.narrow());
    const forecast = narrow ?? await walk(selection.wide());
    const holds = !narrow || (files.some((file) => narrow.findings(file).length > 0) && await isUnaffected(narrow));
    selection.code.dropTexts();
    return holds ? forecast : undefined;
  }

  /** Only these may change while the forecast holds. */
  isAbout(file: string): boolean {
    return this.suspects.has(file);
  }

  update(paths: readonly string[]): void {
    this.analyser.invalidate(this.excerpt.update(paths));
    this.fixPrograms.clear();
  }

  /** They have no fixes. */
  findings(file: string): Diagnostic[] {
    const names = this.suspects.get(file);
    const program = this.analyser.recent;
    if (!names || !program) return [];
    const facts = this.excerpt.facts(file);
    const { references, declarations } = facts;
    // Whether a loader makes up any name, or only some, may depend on code that the excerpt lacks.
    const isMadeUp = (name: string): boolean => program.survey.loaders.of(file).some((loader) => loader.find(name).madeUp);
    // Any test may have a mocking library make a class whose name extends that of another.
    const mayBeDouble = (name: string): boolean => this.excerpt.isTest(file) && originalsOf(shortName(name)).some((one) => this.skim.declarersOf(one).length > 0);
    const isSettled = (name: string): boolean => names.includes(name) && !isMadeUp(name) && !mayBeDouble(name)
      && (program.composers.loading(file).some((composer) => composer.ownsName(name))
        || !(this.mayBeHosted.includes(file) || learnsFromCode(program.frameworks, this.excerpt, file) || mayUseUnseenLibrary(program, this.skim, file, names)));
    // What a check vouches for depends on names that the excerpt may lack.
    const isGuarded = program.includers(file).some(({ file: includer, site }) => this.excerpt.facts(includer).includes[site]?.guards);
    // The calls that give a loader more folders have no sign.
    const mayGetFolders = (): boolean => program.survey.loaders.of(file).some((loader) => program.placement.lateSetUp.addersOf(loader).length > 0);
    const isCertain = ({ code, location }: Diagnostic): boolean => (code === 'namespace-mismatch'
      ? declarations.every(({ kind, name }) => kind !== 'class' || names.includes(name)) && !mayGetFolders()
      : references.some((used) => used.start === location.start && !used.guards && !isGuarded && isSettled(used.name)
        && !mayFollowFlag(facts, used) && questionsAbout(facts, used).length === 0));
    return this.diagnose(program, file).filter(isCertain).map((diagnostic) => ({ ...diagnostic, fixes: () => [] }));
  }

  /** The fixes of a missing class need the names in the packages. This lists them without keeping the thread. */
  async prepareFixes(file: string): Promise<void> {
    if (!this.findings(file).some(({ code }) => code === 'unresolved-class')) return;
    for (const composer of this.analyser.composers.loading(file)) {
      if (!this.scans.has(composer)) this.scans.set(composer, inSlices(presumedClasses(this.excerpt, composer), () => undefined));
      await this.scans.get(composer);
    }
  }

  /** The findings with fixes, of which only the titles count: an edit has to see every file. Undefined if the titles have to as well. */
  findingsWithFixes(file: string): Diagnostic[] | undefined {
    const findings = this.findings(file);
    const program = this.analyser.recent;
    if (!program || findings.length === 0) return findings;
    if (!this.fixPrograms.has(file)) this.fixPrograms.set(file, fixProgramOf(program, this.excerpt, this.skim, file, this.suspects.get(file) ?? []));
    const wider = this.fixPrograms.get(file);
    const again = wider ? this.diagnose(wider, file) : [];
    const twins = findings.flatMap(({ code, location }) => again.find((other) => other.code === code && other.location.start === location.start) ?? []);
    return twins.length === findings.length ? twins : undefined;
  }

  private diagnose(program: Program, file: string): Diagnostic[] {
    return diagnose(program, file, { earlyOnly: true, codes: ['namespace-mismatch', 'unresolved-class'], log: this.log });
  }

  private async walk(): Promise<this> {
    await this.analyser.catchUp();
    const { program } = this.analyser;
    const { runtime, graph } = program.survey;
    // It needs the signs, which are dropped after the walks.
    this.mayBeHosted = [...this.suspects.keys()].filter((file) => mayHaveUnseenHost(program, this.excerpt.whole, this.skim, file));
    // It lives beside the walks of the whole workspace.
    runtime.dropRecordings();
    // A file that was run and is not listed would be scanned for the names, which the search has not found in it.
    for (const file of graph.covered) if (this.excerpt.leavesOut(file)) graph.covered.delete(file);
    return this;
  }
}

/** A framework's loader learns its names from code that loads nothing. */
function learnsFromCode(frameworks: Frameworks, workspace: Workspace, file: string): boolean {
  return frameworks.of(workspace.projectOf(file)).some(({ loaders = [], loadersNeedNoCode }) => loaders.length > 0 && !loadersNeedNoCode);
}

import { basename, isWithin } from '../host/paths.ts';
import { Composers } from '../loaders/composer/composers.ts';
import { builtin } from '../php/builtins/builtins.ts';
import { shortName } from '../php/names.ts';
import { Analyser } from '../program/analyser.ts';
import { declaresClass } from '../runtime/loading/autoload.ts';
import { Excerpt } from '../workspace/excerpt.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Diagnostic } from './answers.ts';
import { diagnose } from './diagnose.ts';

/**
 * Findings for open files before the workspace is parsed. Composer's rules single out the class names that may be wrong. A file that
 * neither mentions one of them nor loads anything cannot change their verdict, so the usual walks and rules run on the others only.
 */
export class Forecast {
  private readonly analyser: Analyser;

  private constructor(private readonly excerpt: Excerpt, private readonly suspects: Map<string, string[]>, private readonly log: (message: string) => void) {
    this.analyser = new Analyser(excerpt, log);
  }

  /** Undefined if nothing is suspect, or if too much of the workspace has a say. */
  static async of(workspace: Workspace, files: readonly string[], log: (message: string) => void): Promise<Forecast | undefined> {
    const composers = new Composers(workspace);
    const suspects = new Map(files.map((file) => [file, suspectsIn(workspace, composers, file)] as const).filter(([, names]) => names.length > 0));
    const words = [...suspects.values()].flat().map(shortName);
    // A test's loaders serve only tests. But its includes count for a file that no loader finds, and what it cannot read may hold a foreign name.
    const withTests = [...suspects].some(([file, names]) => workspace.isTest(file)
      || workspace.facts(file).declarations.some(({ name }) => names.includes(name))
      || names.some((name) => !composers.loading(file).some((composer) => composer.ownsName(name))));
    const excerpt = words.length > 0 ? await Excerpt.of(workspace, [...suspects.keys()], words, withTests) : undefined;
    const forecast = excerpt && new Forecast(excerpt, suspects, log);
    await forecast?.analyser.catchUp();
    // It lives beside the walks of the whole workspace.
    forecast?.analyser.recent?.survey.runtime.dropRecordings();
    return forecast;
  }

  /** Only these may change while the forecast holds. */
  isAbout(file: string): boolean {
    return this.suspects.has(file);
  }

  update(paths: readonly string[]): void {
    this.analyser.invalidate(this.excerpt.update(paths));
  }

  /** They have no fixes, since a fix has to see every file. */
  findings(file: string): Diagnostic[] {
    const names = this.suspects.get(file);
    const program = this.analyser.recent;
    if (!names || !program) return [];
    const { references, declarations } = this.excerpt.facts(file);
    // A framework's loader learns its names from code that loads nothing.
    const isSettled = (name: string): boolean => names.includes(name) && (program.composers.loading(file).some((composer) => composer.ownsName(name))
      || program.frameworks.of(this.excerpt.projectOf(file)).every(({ loaders = [], loadersNeedNoCode }) => loaders.length === 0 || loadersNeedNoCode));
    // What a check vouches for depends on names that the excerpt may lack.
    const isGuarded = program.includers(file).some(({ file: includer, site }) => this.excerpt.facts(includer).includes[site]?.guards);
    const isCertain = ({ code, location }: Diagnostic): boolean => (code === 'namespace-mismatch'
      ? declarations.every(({ kind, name }) => kind !== 'class' || names.includes(name))
      : references.some(({ start, name, guards }) => start === location.start && !guards && !isGuarded && isSettled(name)));
    return diagnose(program, file, { earlyOnly: true, codes: ['namespace-mismatch', 'unresolved-class'], log: this.log })
      .filter(isCertain).map((diagnostic) => ({ ...diagnostic, fixes: () => [] }));
  }
}

/** The classes that the file uses or declares, and that Composer does not find. A misplaced class brings the name that its path calls for. */
function suspectsIn(workspace: Workspace, composers: Composers, file: string): string[] {
  const serving = workspace.isReported(file) ? composers.loading(file) : [];
  if (serving.length === 0) return [];
  const { references, declarations } = workspace.facts(file);
  const { phpVersions } = workspace.projectOf(file);
  const fileOf = (name: string): (string | undefined)[] => serving.map((composer) => composer.find(name, []).file);
  const isJudged = (name: string): boolean => serving.some((composer) => composer.ownsName(name) || composer.missingPackages({ dev: false }).length === 0);
  const declared = declarations.filter(({ kind }) => kind === 'class').map(({ name }) => name);
  const used = new Set(references.filter(({ kind, name }) => kind === 'class' && !declared.includes(name)).map(({ name }) => name));
  const missing = withoutHome(workspace, [...used].filter((name) => !builtin('class', name, phpVersions) && isJudged(name) && !fileOf(name).some(Boolean)));
  const isGoverned = serving.some((composer) => composer.namingRules().some(({ folder }) => isWithin(folder, file)));
  const isMisplaced = isGoverned && declared.length > 0 && !declared.some((name) => fileOf(name).includes(file));
  return isMisplaced ? [...missing, ...declared, stemOf(file)] : missing;
}

/** Leaves out the classes that a file of their name declares. Under a hand-written loader that is nearly all, and their names are everywhere. */
function withoutHome(workspace: Workspace, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const stems = new Set(names.map(shortName));
  const homes = workspace.files().filter((file) => stems.has(stemOf(file)));
  return names.filter((name) => !homes.some((file) => stemOf(file) === shortName(name) && declaresClass(workspace, file, name)));
}

function stemOf(file: string): string {
  return basename(file).replace(/\..*/, '');
}

import { ancestors, basename, dirname, isWithin } from '../host/paths.ts';
import { isCallOf } from '../php/name-scope.ts';
import type { Project } from '../workspace/project.ts';
import { Doubles } from './doubles.ts';
import { type Gap, type Gaps, gapsBehindIncludes, widerOf } from './gaps.ts';
import type { Guards } from './guards.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf } from './traces.ts';

const THIRD_PARTY = /^(libs|vendors?|(3rd|third)[-_]?party|externals?|contrib|pear|.+-\d+\.\d[\d.]*)$/i;
const LIBRARY_TREE = /^(?:.*\/)?lib(?:rary|raries)?\/[^/]+\/(?=[^/]+\/)/i;
const LICENCE = /^(licen[cs]e|copying|l?gpl|qpl)\b|^version$/i;
const INSTALLER = /[/-]installers?$/;
const TOOL_SETTINGS = /^(rector|ecs|deploy|RoboFile|castor|scoper\.inc|monorepo-builder|phpinsights|composer-unused|composer-dependency-analyser)\.php$/;

/** Where code runs beside other code that Loadstone cannot see. */
export class Hosting {
  readonly doubles: Doubles;
  private guarded: Map<string, Gap> | undefined;
  private computesNames: boolean | undefined;
  private behindIncludes: Gaps | undefined;

  constructor(private readonly program: Surveyed, private readonly guards: Guards) {
    this.doubles = new Doubles(program);
  }

  /** Something outside the workspace starts the file, or packages that it may use are not installed. */
  hostOf(file: string): Gap | undefined {
    return this.starterOf(file) ?? this.lackOfPackages(file);
  }

  /** Something outside the workspace starts the file. */
  starterOf(file: string): Gap | undefined {
    const framework = this.program.frameworks.which('hosts', file);
    if (framework !== undefined) return { reason: `${framework} runs this code, and is not in the workspace` };
    if (this.isToolSettings(file)) return { reason: 'this file is for a development tool, which may be installed elsewhere' };
    for (const [folder, gap] of (this.guarded ??= this.findGuarded())) if (isWithin(folder, file)) return gap;
    return undefined;
  }

  /** A file that loads along with this one cannot be read. */
  gapBeside(file: string): Gap | undefined {
    const { files, projects } = (this.behindIncludes ??= gapsBehindIncludes(this.program, this.guards));
    const [own, shared] = [files.get(file), projects.get(this.program.workspace.projectOf(file).root)];
    return own ? widerOf(own, shared) : shared ?? this.unseenComposerFile(file);
  }

  /** An entry in Composer's `files` leads nowhere, which has its own report. */
  lostFileOf(file: string): Gap | undefined {
    const { composers, workspace } = this.program;
    const rule = composers.loading(file).flatMap(({ rules }) => rules.root).find(({ kind, isMissing, dev }) => kind === 'files' && isMissing && !dev);
    return rule && { reason: `${workspace.relative(rule.path)}, one of Composer’s \`files\`, does not exist`, location: rule.source, isNarrow: true };
  }

  /** Some code defines constants whose names it computes, as from a table of settings. */
  definesComputedNames(): boolean {
    const { workspace } = this.program;
    return (this.computesNames ??= workspace.files().some((file) => {
      const { references, declarations } = workspace.facts(file);
      const calls = references.filter((reference) => isCallOf(reference, 'define'));
      return calls.length > declarations.filter(({ keyword }) => keyword === 'define').length && !workspace.isTest(file);
    }));
  }

  /** A test that nothing in the workspace sets up is run by a harness from elsewhere. */
  runnerOf(file: string): Gap | undefined {
    const { workspace, composers, frameworks } = this.program;
    const isSetUp = composers.loading(file).some((composer) => composer.isDevFile(file))
      || frameworks.of(workspace.projectOf(file)).some(({ bootstraps }) => bootstraps?.length);
    return workspace.isTest(file) && !isSetUp ? { reason: 'the harness that runs this test is not in the workspace', isNarrow: true } : undefined;
  }

  /** A library has adapters for others that it only suggests, or that were not copied into the project along with it. */
  bundleOf(file: string, className: string, isForeign: boolean): Gap | undefined {
    const { workspace, composers } = this.program;
    const { manifest } = workspace.projectOf(file);
    const isInstalled = (name: string): boolean => composers.loading(file).some((composer) => composer.packages().some((one) => one.name === name));
    // Among one maker's packages, the words that the library's own names have tell nothing.
    const own = isForeign ? [] : (manifest?.autoload ?? []).flatMap(({ prefix }) => wordsOf(prefix));
    const words = wordsOf(className).filter((word, index, all) => isForeign || (own.length > 0 && index === all.findIndex((one) => !own.includes(one))));
    const isAkin = (name: string): boolean =>
      name.split('/').some((part) => [part.replaceAll('-', ''), ...part.split('-')].some((word) => words.includes(word)));
    const suggested = [...manifest?.suggest ?? []].find((name) => name.includes('/') && isAkin(name) && !isInstalled(name));
    if (suggested !== undefined) return { reason: `suggested packages such as ${suggested} are not installed`, isNarrow: true };
    return isForeign && this.isBundled(file) ? { reason: 'a bundled library may work with others that are not bundled', isNarrow: true } : undefined;
  }

  /**
   * A part of a bundled library that the project does not use. Whoever takes it up includes what it needs.
   * @param needed a file that it needs. If both lie in one tree below a folder of libraries, that counts as bundled.
   */
  isSpare(file: string, needed?: string): boolean {
    const { workspace, survey, frameworks } = this.program;
    const treeOf = (one: string): string | undefined => LIBRARY_TREE.exec(workspace.relative(one))?.[0];
    const isCopied = needed !== undefined && treeOf(file) !== undefined && treeOf(file) === treeOf(needed);
    return (isCopied || this.isBundled(file)) && !survey.isStart(file)
      && survey.graph.includers(file).length === 0 && !survey.loaders.isAutoloaded(file) && frameworks.which('loads', file) === undefined;
  }

  /** Tests and build scripts often stand beside the folder that has the composer.json. */
  packagesBelow(file: string): Gap | undefined {
    const { workspace, composers } = this.program;
    const project = workspace.projectOf(file);
    const below = composers.loading(file).length > 0 ? this.hostsOfPlugin(file) : workspace.projects().filter(({ parent }) => parent === project);
    const lacking = below.find((other) => composers.of(other)?.missingPackages().length);
    return lacking && { reason: `the Composer packages of ${workspace.relative(lacking.root)} are not installed`, isNarrow: true };
  }

  /** For a plugin that has no packages and no autoloader of its own, the projects whose autoloaders the application around it starts. */
  private hostsOfPlugin(file: string): Project[] {
    const { workspace, composers, survey } = this.program;
    const { parent } = workspace.projectOf(file);
    if (!parent || composers.loading(file).some((composer) => composer.isDumped || composer.missingPackages().length > 0)) return [];
    const isStarted = (other: Project): boolean => survey.graph.includers(composers.of(other)?.autoloadFile ?? '')
      .some((site) => workspace.projectOf(site.file) === parent && !workspace.isTest(site.file));
    return workspace.projects().filter((other) => other.parent === parent && isStarted(other));
  }

  /** @param root that of the project which has the bundle */
  isBundled(file: string, root = this.program.workspace.projectOf(file).root): boolean {
    const { workspace } = this.program;
    return [...ancestors(dirname(file))].some((folder) => folder !== root && isWithin(root, folder)
      && (THIRD_PARTY.test(basename(folder)) || workspace.host.list(folder).some(({ name }) => LICENCE.test(name))));
  }

  /** As `.php-cs-fixer.php`, or `rector.php` beside composer.json. */
  private isToolSettings(file: string): boolean {
    const { workspace, survey } = this.program;
    const name = basename(file);
    // Drupal and its kin document their hooks with examples in NAME.api.php.
    const isForReading = /^(\.|_ide_helper)/.test(name)
      || (name.endsWith('.api.php') && workspace.facts(file).declarations.some((one) => /^(hook|callback)_/.test(one.name)));
    return (isForReading || (TOOL_SETTINGS.test(name) && dirname(file) === workspace.projectOf(file).root)) && survey.graph.includers(file).length === 0;
  }

  private unseenComposerFile(file: string): Gap | undefined {
    const { composers, workspace } = this.program;
    const unseen = composers.loading(file).flatMap((composer) => composer.files()).find(({ path }) => !workspace.isInSight(path));
    return unseen && { reason: `Composer loads ${unseen.path}, which lies outside the workspace`, location: unseen.source };
  }

  private lackOfPackages(file: string): Gap | undefined {
    const { composers, workspace, survey } = this.program;
    const own = composers.loading(file);
    const [nearest] = own;
    // A plugin's manifest that only describes it leaves the packages to the application around it.
    const isLabel = own.length === 1 && !nearest?.isDumped && nearest?.manifest?.autoload.length === 0 && nearest.missingPackages().length === 0;
    const all = isLabel && workspace.projectOf(file).parent ? composers.loading(dirname(nearest.root)) : own;
    const serving = all[0]?.isDumped ? all.slice(0, 1) : all;
    if (serving.every((composer) => composer.missingPackages().length === 0)) return undefined;
    // With nothing installed, a development package may also be one that the code offers to work with.
    const isDev = serving.some((composer) => !composer.isDumped || composer.isDevFile(file)) || workspace.isTest(file) || !this.isMapped(file);
    const missing = serving.flatMap((composer) => composer.missingPackages({ dev: isDev }));
    if (missing.length === 0) return undefined;
    // Development tools do not load an application's files for it, and an installer only puts a plugin where it already is.
    const isRun = (survey.isStart(file) || survey.graph.includers(file).length > 0) && !workspace.isTest(file)
      && !serving.some((composer) => composer.isDevFile(file));
    const needed = isRun ? serving.flatMap((composer) => composer.missingPackages({ dev: false })) : missing;
    const isLeaf = needed.every((name) => INSTALLER.test(name) && workspace.projectOf(file).parent !== undefined);
    return { reason: `Composer packages are not installed (${missing.slice(0, 3).join(', ')}${missing.length > 3 ? ', …' : ''})`, isLeaf };
  }

  private isMapped(file: string): boolean {
    return this.program.survey.graph.covered.has(file) || this.program.survey.loaders.isAutoloaded(file);
  }

  /** The folders whose files guard on a constant that the workspace never defines. */
  private findGuarded(): Map<string, Gap> {
    const { workspace, survey } = this.program;
    const folders = new Map<string, Gap>();
    for (const file of workspace.files()) {
      const constant = workspace.facts(file).signs.accessGuard;
      const project = workspace.projectOf(file);
      if (constant === undefined || constant === '*' || project.settings.constants.has(constant)) continue;
      if (workspace.declarationsOf('constant', constant).some((declared) => !workspace.isTest(declared.file))) continue;
      // With no application of its own, the whole project is the guest.
      const isApplication = survey.walks.some((walk) => walk.start.mode === 'closed' && walk.start.project === project && filesOf(walk).size > 3);
      folders.set(isApplication ? dirname(file) : project.root, { reason: `something outside the workspace defines ${constant} and starts this code` });
    }
    return folders;
  }
}

function wordsOf(className: string): string[] {
  return className.toLowerCase().split(/[\\_]/);
}

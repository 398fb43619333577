import { basename, child, dirname, isWithin, relative } from '../host/paths.ts';
import { lowerCase, shortName } from '../php/names.ts';
import type { NamingRule } from '../runtime/loader.ts';
import { mainClassOf } from '../workspace/main-class.ts';
import { isFixturePath, isTestPath } from '../workspace/test-paths.ts';
import { codeAfter } from '../workspace/wording.ts';
import type { Declared } from '../workspace/workspace.ts';
import { LateSetUp } from './late-set-up.ts';
import type { KnownLoader } from './loader-binder.ts';
import { liesInRivalFolder } from './other-settings.ts';
import { endsAs } from './patterns.ts';
import type { Surveyed } from './surveyed.ts';

/** A file under a naming rule whose classes no loader can reach. */
export interface Misplaced {
  declared: Declared;
  rule: NamingRule;
}

const VERSION = /^v?\d+\.\d|^\d+[_-]\d|^\d{8}/;
const MOST_STRAYS = 2;
const FEWEST_OLD = 10;
const LONGEST_PATH = 300;

/** Whether classes stand where their loaders look for them. */
export class Placement {
  private readonly known = new Map<string, Misplaced | undefined>();
  private readonly autoloaded = new Map<string, string | undefined>();
  private readonly openers = new Map<string, string | undefined>();
  private readonly oldTrees = new Map<string, boolean>();

  constructor(private readonly program: Surveyed, readonly lateSetUp = new LateSetUp(program)) {}

  /** The rules whose folder holds the file, innermost first. */
  rulesFor(file: string, rulesOf = (loader: KnownLoader): readonly NamingRule[] => loader.namingRules({ file })): NamingRule[] {
    const { survey, workspace } = this.program;
    const declared = workspace.host.kind(file) === 'file' ? this.mainClassOf(file)?.declaration.name : undefined;
    return survey.loaders.of(file).filter(({ isDoubtful }) => !isDoubtful).flatMap(rulesOf)
      .filter((rule) => isWithin(rule.folder, file) && (declared === undefined || (rule.governs?.(file, declared) ?? true)))
      .sort((a, b) => b.folder.length - a.folder.length);
  }

  /** A class for which some loader opens the file. */
  autoloadedClassIn(file: string): string | undefined {
    if (!this.autoloaded.has(file)) this.autoloaded.set(file, this.program.survey.loaders.autoloadedClassIn(file));
    return this.autoloaded.get(file);
  }

  /** Code uses the class in another letter case, under which a loader finds its file. PHP does not tell the two names apart. */
  spellingThatLoads({ file, declaration: { kind, name } }: Declared): string | undefined {
    const { survey } = this.program;
    const other = kind === 'class' ? this.misplaced(file)?.rule.nameFor(file, name) : undefined;
    const isUsed = other !== undefined && lowerCase(other) === lowerCase(name) && survey.mentions.classesNamed(shortName(other)).includes(other);
    return isUsed && survey.loaders.of(file).some((loader) => loader.find(other).file === file) ? other : undefined;
  }

  /** The name by which code has a loader open the file, though the file spells it otherwise or leaves it to the loader to declare. */
  openerOf(file: string): string | undefined {
    if (!this.openers.has(file)) this.openers.set(file, this.findOpener(file));
    return this.openers.get(file);
  }

  /** Test runners and migration runners include such files by their paths. No class could be named after a version or a date. */
  isLoadedByRunner(file: string): boolean {
    const path = this.program.workspace.relative(file);
    return VERSION.test(basename(file)) || /(Test|Spec|Cest|Bench)\.php$|(^|\/)(migrations?|migrate)\//i.test(path) && (isTestPath(path) || /migrat/i.test(path));
  }

  /** Something else loads the file, so its class may stand anywhere. */
  needsNoLoader(file: string): boolean {
    return this.isLoadedByRunner(file) || this.loadsOtherwise(file);
  }

  misplaced(file: string): Misplaced | undefined {
    if (!this.known.has(file)) this.known.set(file, this.examine(file));
    return this.known.get(file);
  }

  /** The same, but only if something has asked. */
  examined(file: string): Misplaced | undefined {
    return this.known.get(file);
  }

  private findOpener(file: string): string | undefined {
    const { survey } = this.program;
    const main = this.mainClassOf(file);
    if (!main || this.misplaced(file)) return main && this.spellingThatLoads(main);
    const stem = basename(file).replace(/\..*/, '');
    return survey.mentions.classesNamed(stem).includes(stem) && survey.loaders.of(file).some((loader) => loader.find(stem).file === file) ? stem : undefined;
  }

  private examine(file: string): Misplaced | undefined {
    const declared = this.mainClassOf(file);
    const { loaders } = this.program.survey;
    // The callbacks come last, since each would have to miss the class of a test, or of a file that is included by name.
    if (!declared || loaders.classFoundIn(file, 'byRule') || this.needsNoLoader(file) || loaders.classFoundIn(file, 'byCallback')) return undefined;
    const misplaced = this.breaksAnyRule(declared) ?? this.breaksEntry(declared);
    return misplaced && this.autoloadedClassIn(file) === undefined && !this.lateSetUp.gapFor(declared) ? misplaced : undefined;
  }

  /** Code uses the same short name in another namespace, and a loader's own map leads from that name to this file. */
  private breaksEntry(declared: Declared): Misplaced | undefined {
    const { workspace, survey } = this.program;
    const { file } = declared;
    const loaders = survey.loaders.of(file).filter(({ isCallback, isDoubtful }) => isCallback && !isDoubtful);
    const wanted = loaders.length === 0 ? [] : survey.mentions.classesNamed(shortName(declared.declaration.name));
    for (const name of wanted.filter((other) => workspace.declarationsOf('class', other).length === 0)) {
      const loader = loaders.find((one) => one.find(name).file === file && !one.find(name).madeUp);
      if (!loader || workspace.outline(file).loadsAtTopLevel) continue;
      const entry = { nameFor: (other: string) => (other === file ? name : undefined), pathFor: (other: string) => (other === name ? file : undefined) };
      return { declared, rule: { label: loader.label, folder: dirname(file), source: loader.site, isEntry: true, ...entry } };
    }
    return undefined;
  }

  /** Inferring a callback's rules asks it for a hundred classes. Where a loader may have the class, only a stated rule counts anyway. */
  private breaksAnyRule(declared: Declared): Misplaced | undefined {
    const { file, declaration: { name } } = declared;
    const mayBeLoaded = this.program.survey.loaders.of(file).some((loader) => mayHave(loader, name, true));
    if (mayBeLoaded && !this.breaksRule(declared, this.rulesFor(file, (loader) => (loader.isCallback ? [] : loader.namingRules({ file }))))) return undefined;
    // An inferred rule for a nearer folder comes before the stated one.
    return this.breaksRule(declared, this.rulesFor(file));
  }

  private breaksRule(declared: Declared, rules: readonly NamingRule[]): Misplaced | undefined {
    const { workspace, survey } = this.program;
    const { file } = declared;
    const classes = workspace.facts(file).declarations.filter(({ kind }) => kind === 'class');
    // A class that is in its place and loses to another copy is a matter of ambiguity.
    if (rules.some((rule) => classes.some(({ name }) => rule.pathFor(name) === file))) return undefined;
    const { name } = declared.declaration;
    const [first] = rules;
    const rule = rules.find((other) => other.folder === first?.folder && other.pathFor(name) !== undefined) ?? first;
    if (!rule) return undefined;
    // Beside a hand-written loader, a second copy is another build, such as all classes in one file.
    if (rule.isInferred && survey.loaders.of(file).some((loader) => survey.loaders.finds(loader, name))) return undefined;
    const expected = rule.nameFor(file, name);
    const mayLoadIt = survey.loaders.of(file).some((loader) => mayHave(loader, name, rule.isInferred === true)
      || (!loader.isDoubtful && expected !== undefined && loader.find(expected).madeUp === true));
    const isCatchAll = rule.isInferred === true || (rule.folder === workspace.projectOf(file).root && !name.includes('\\'));
    const isBesideRule = isCatchAll ? this.isOneOfMany(file, rule) : !name.includes('\\') && this.isOverOldTree(rule);
    const isForOtherSetting = rule.isInferred === true && liesInRivalFolder(this.program, declared);
    return mayLoadIt || isBesideRule || isForOtherSetting || (this.isHandedToInclude(file) && !this.isMissed(expected)) ? undefined : { declared, rule };
  }

  /** Code uses the class, and nothing declares it. */
  private isMissed(name: string | undefined): boolean {
    const { workspace, survey } = this.program;
    return name !== undefined && workspace.declarationsOf('class', name).length === 0 && survey.mentions.classesNamed(shortName(name)).includes(name);
  }

  /** Where most classes of a folder ignore a rule that was only inferred, or that spans the whole project, the rule is not meant for that folder. */
  private isOneOfMany(file: string, rule: NamingRule): boolean {
    const [top = ''] = relative(rule.folder, file).split('/');
    const neighbours = this.program.survey.patterns.files(`${child(rule.folder, top)}/*`).flatMap((other) => this.mainClassOf(other) ?? []);
    const strays = neighbours.filter((other) => rule.pathFor(other.declaration.name) !== other.file);
    return strays.length > MOST_STRAYS && strays.length * 2 > neighbours.length;
  }

  /** The rule is for the new code in an old tree, most of whose classes are global and are included by name. */
  private isOverOldTree({ folder }: NamingRule): boolean {
    const { patterns, graph } = this.program.survey;
    let isOld = this.oldTrees.get(folder);
    if (isOld === undefined) {
      // By the graph, since an excerpt does not list these files.
      const old = graph.includedWithin(folder).filter((file) => this.mainClassOf(file)?.declaration.name.includes('\\') === false).length;
      isOld = old >= FEWEST_OLD && old * 2 > patterns.files(`${folder}/*`).filter((file) => this.mainClassOf(file)).length;
      this.oldTrees.set(folder, isOld);
    }
    return isOld;
  }

  /** Code outside the tests spells the end of the file's path, or a pattern for `glob` that fits it, and a dynamic include could be given that. */
  isHandedToInclude(file: string): boolean {
    const { workspace, survey } = this.program;
    const isCode = (other: string): boolean => other !== file && !workspace.isTest(other);
    if (!survey.graph.possibleIncluders(file, 'broad').some((site) => isCode(site.file))) return false;
    return survey.mentions.ofName(file).some(({ file: other, offset }) => {
      const text = isCode(other) ? (workspace.text(other) ?? '') : '';
      const end = offset + 1 + basename(file).length;
      const path = /['"]([\w./*-]*)$/.exec(text.slice(Math.max(0, end - LONGEST_PATH), end))?.[1];
      return path !== undefined && endsAs(file, path.replace(/^\.?\//, '')) && /^['"]\s*[,)]/.test(codeAfter(workspace, { file: other, end }));
    });
  }

  private loadsOtherwise(file: string): boolean {
    const { workspace, composers, frameworks, survey } = this.program;
    const { signs } = workspace.facts(file);
    const path = workspace.relative(file);
    return survey.graph.isIncluded(file) || survey.isStart(file) || signs.hasMarkup || signs.returnsValue || isFixturePath(path)
      || frameworks.which('loads', file) !== undefined
      || composers.loading(file).some((composer) => composer.isClassmapped(file) || (composer.isExcludedFromClassmap(file) && isTestPath(path)));
  }

  private mainClassOf(file: string): Declared | undefined {
    const declaration = mainClassOf(file, this.program.workspace.facts(file).declarations);
    return declaration && { file, declaration };
  }
}

/** @param isRuleInferred the class breaks a rule that nobody has stated, so any doubt counts */
function mayHave(loader: KnownLoader, name: string, isRuleInferred: boolean): boolean {
  if (loader.isDoubtful) return false;
  const { unknown, madeUp, tried, isRuleKnown } = loader.find(name);
  return madeUp === true || (unknown !== undefined && !isRuleKnown && (tried.length === 0 || isRuleInferred));
}

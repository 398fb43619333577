import { basename, dirname, extension, relative } from '../../host/paths.ts';
import { Extensions } from '../../loaders/frameworks/wordpress-extensions.ts';
import { lowerCase, namesTried, shortName, topOf } from '../../php/names.ts';
import { unpackedFunctions } from '../../php/packing.ts';
import type { Program } from '../../program/program.ts';
import { isDefined } from '../../runtime/evaluator/classes.ts';
import { mainClassOf, standsBeside } from '../../workspace/main-class.ts';
import type { Readings } from '../../workspace/readings.ts';
import { isChecked } from '../diagnose.ts';
import { type Checked, CheckedFiles } from './checked-files.ts';
import type { Learnt, LearntFile } from './learnt.ts';
import { libraryUsers } from './libraries.ts';
import { registerOf, rollOf } from './roll.ts';

const UNCHECKED: Checked = { loud: [], doubtful: [], isAutoloaded: false };
const KINDS = ['class', 'function', 'constant'] as const;

/** Gathers what one program's findings rest on. */
export class Learner {
  private readonly checked: CheckedFiles;

  constructor(private readonly program: Program, private readonly readings: Readings) {
    this.checked = new CheckedFiles(program);
  }

  /** Call it right after `diagnose`. */
  noteDiagnosed(file: string): void {
    if (basename(file) !== 'composer.json' && isChecked(this.program, file)) this.checked.note(file);
  }

  learnt(): Learnt {
    const { program: { workspace, survey }, readings, checked } = this;
    const own = workspace.files();
    const declared = KINDS.flatMap((kind) => workspace.declaredNames(kind));
    const packaged = [...survey.graph.preloaded].flatMap((file) => (workspace.isOwn(file) ? [] : workspace.outline(file).declarations));
    const unchecked = own.filter((file) => !checked.files.has(file));
    const hasOwnLoaders = [survey.loaders.all, ...checked.scopes.keys(), ...new Set(unchecked.map((file) => survey.loaders.of(file)))]
      .some((loaders) => loaders.some(({ composer }) => !composer));
    const unjudged = new Set(unchecked.flatMap((file) => workspace.facts(file).references.flatMap(namesTried)));
    const twice = KINDS.flatMap((kind) => workspace.declaredNames(kind).filter((name) => workspace.namesakesOf(kind, name).length > 1));
    const tops = new Set(workspace.declaredNames('class').map(topOf));
    const folders = [...new Set(own.map(dirname))];
    const { globals } = survey.runtime.state;
    return {
      ...checked.learnt(),
      files: this.files(),
      searches: [...readings.searches.values()].map(({ source, flags }) => [source, flags]),
      asked: rollOf([...readings.names(), ...unjudged, ...twice].map(lowerCase)),
      declared: rollOf([...declared, ...packaged.map(({ name }) => name)].map(lowerCase)),
      classCount: workspace.declaredNames('class').length,
      contested: [...new Set(own.flatMap((file) => this.contestedIn(file, hasOwnLoaders)).map((name) => lowerCase(shortName(name))))],
      foreign: [...[...tops].map((top): [string, string] => [top, '']), ...[...checked.firstUsers].filter(([top]) => !tops.has(top))],
      topFolders: [...new Set(folders.map((folder) => lowerCase(relative(workspace.projectOf(folder).root, folder).replace(/\/.*/, ''))))],
      variables: { global: [...globals.variables.cells.keys()], trapped: [...globals.empty.trapped.cells.keys()] },
      globalUsers: this.globalUsers(),
      libraries: libraryUsers(this.program),
      hasOwnLoaders,
      isStrained: readings.isStrained,
    };
  }

  /** A file without an extension is PHP by its first line, which the facts do not hold. */
  private files(): Learnt['files'] {
    const { workspace, survey } = this.program;
    const { texts, callees, reruns, knownOf } = this.readings;
    const extensions = new Extensions(workspace);
    return registerOf(workspace.files().flatMap((file): [string, LearntFile][] => {
      const { facts, digest = '', encoding } = (texts.has(file) || extension(file) === '' ? undefined : knownOf(file)) ?? {};
      const { scope, loud, doubtful, isAutoloaded } = this.checked.files.get(file) ?? UNCHECKED;
      return facts ? [[file, {
        digest, encoding, scope, loud, doubtful, isAutoloaded, isIncluded: survey.graph.includers(file).length > 0,
        functions: unpackedFunctions(facts), classes: [...facts.classes.entries()].filter(([, one]) => isDefined(one)).map(([index]) => index),
        callees: [...callees.get(file) ?? []].map(lowerCase), isRerun: reruns.has(file), isExtension: extensions.of(file) !== undefined,
      }]] : [];
    }));
  }

  private contestedIn(file: string, hasOwnLoaders: boolean): string[] {
    const { workspace, placement, composers } = this.program;
    const { declarations, signs } = workspace.facts(file);
    const { declared, rule } = placement.examined(file) ?? {};
    const misplaced = declared ? [declared.declaration.name, rule?.nameFor(file, declared.declaration.name) ?? ''] : [];
    // See `KnownLoaders.autoloadedClassIn`.
    const isSettled = !hasOwnLoaders || declarations.length < 2
      || (this.checked.files.get(file)?.isAutoloaded && declarations[0] === mainClassOf(file, declarations));
    const beside = isSettled ? [] : declarations.filter((one) => one.kind === 'class' && standsBeside(file, declarations, one));
    // See `stale-autoloader`.
    const ofScript = signs.firstSideEffect && composers.loading(file).length > 0 ? declarations.filter(({ kind }) => kind === 'class') : [];
    return [...misplaced, ...[...beside, ...ofScript].map(({ name }) => name)];
  }

  private globalUsers(): Learnt['globalUsers'] {
    const { workspace } = this.program;
    const counts = { globalsUsed: new Map<string, number>(), globalsWritten: new Map<string, number>() };
    for (const file of workspace.files()) {
      const using = workspace.facts(file).functions.filter((code, index) => index > 0 && code.globalsUsed.length + code.globalsWritten.length > 0);
      for (const field of using.length > 0 ? ['globalsUsed', 'globalsWritten'] as const : []) {
        for (const name of new Set(using.flatMap((code) => code[field]))) counts[field].set(name, (counts[field].get(name) ?? 0) + 1);
      }
    }
    return { globalsUsed: [...counts.globalsUsed], globalsWritten: [...counts.globalsWritten] };
  }
}

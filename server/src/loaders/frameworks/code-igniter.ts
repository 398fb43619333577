import { lazy } from '../../host/lazy.ts';
import { child, isWithin, relative } from '../../host/paths.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { valueOfVariable } from '../../runtime/evaluator/variables.ts';
import type { Run } from '../../runtime/run.ts';
import { stringsOf } from '../../runtime/values/elements.ts';
import { PhpArray, slotOf, type Value } from '../../runtime/values/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Framework } from '../framework.ts';
import { Aside, returnedValue } from './parts/aside.ts';
import { filesEndingIn, hasFile, hasFolder, isAt, subfolders } from './parts/folders.ts';
import { optionOf, pairsOf, stringOf } from './parts/options.ts';

/** The folder that each method of the loader, and each key of config/autoload.php, takes its files from. */
const FOLDERS = new Map([
  ['model', 'models'], ['library', 'libraries'], ['libraries', 'libraries'], ['driver', 'libraries'], ['drivers', 'libraries'],
  ['helper', 'helpers'], ['helpers', 'helpers'],
]);
const ALWAYS_LOADED = /(^|\/)(config|controllers|errors|hooks|language|migrations|views)\//;
const ON_REQUEST = /(?:^|\/)(models|libraries|helpers)\/(.*)\.php$/;

/** CodeIgniter 2 and 3 have no autoloader: a model, library or helper is there once some code has asked for it by name. */
export const codeIgniter: Framework = {
  name: 'CodeIgniter',
  natives: ({ workspace }) => ({
    file: (path) => (path.endsWith('/core/CodeIgniter.php') && !workspace.host.kind(path) && !hasSystem(workspace) ? runElsewhere : undefined),
  }),
  detect({ root }, { workspace }) {
    const application = [child(root, 'application'), child(root, 'app'), root]
      .find((folder) => hasFolder(workspace, folder, 'controllers') && isApplication(workspace, folder));
    if (application === undefined) return undefined;
    const system = subfolders(workspace, root).find((folder) => hasFile(workspace, folder, 'core/CodeIgniter.php'));
    const prefix = lazy(() => stringOf(optionOf(settingsIn(workspace, application, 'config'), 'subclass_prefix')) ?? 'MY_');
    const requested = lazy(() => requestedIn(workspace, root, application));
    const isLoaded = (path: string, file: string): boolean => {
      const name = path.slice(path.lastIndexOf('/') + 1);
      const overrides = name.startsWith(prefix()) || workspace.facts(file).declarations.some((declared) => declared.name.startsWith('CI_'));
      if (ALWAYS_LOADED.test(path) || (overrides && /^(core|libraries|helpers)\//.test(path))) return true;
      const [, folder, rest = ''] = ON_REQUEST.exec(path) ?? [];
      // A library may have a folder of its own, with its drivers.
      return folder !== undefined && ['*', ...rest.split('/')].some((part) => requested().has(keyOf(folder, part)));
    };
    return {
      suppliesName: (kind, name) => system === undefined && (kind === 'class' ? name.startsWith('CI_') : workspace.declarationsOf(kind, name).length === 0),
      leavesOut: (file) => isAt(application, /^(core|models|libraries|helpers)\//, file),
      withholds: (file, from, use) => use === 'extends' && [file, from].every((one) => isWithin(child(application, 'controllers'), one)),
      loads: (file) => (system !== undefined && isWithin(system, file)) || (isWithin(application, file) && isLoaded(relative(application, file), file)),
    };
  },
};

function isApplication(workspace: Workspace, folder: string): boolean {
  const extendsCore = (file: string): boolean => workspace.facts(file).references.some(({ use, name }) => use === 'extends' && name.startsWith('CI_'));
  return ['autoload', 'routes'].every((name) => hasFile(workspace, folder, `config/${name}.php`))
    || ['core', 'controllers', 'models'].some((name) => hasFolder(workspace, folder, name)
    && filesEndingIn(workspace, child(folder, name), '.php').some(extendsCore));
}

function hasSystem(workspace: Workspace): boolean {
  return workspace.declarationsOf('class', 'CI_Loader').length > 0;
}

function runElsewhere(run: Run): Value {
  run.loseTrack();
  return 1;
}

/** config/NAME.php fills the array of the same name. */
function settingsIn(workspace: Workspace, application: string, name: string): Value | undefined {
  return new Aside(workspace).inFile(child(application, `config/${name}.php`), (run) => {
    run.store.set(run.state.globals.variables.cell(name), slotOf(new PhpArray(), run.store.tick()));
    returnedValue(run);
    return valueOfVariable(run, name);
  });
}

/** All that config/autoload.php and any `->load->model()` and its kin ask for. `*` stands for a name that is not known. */
function requestedIn(workspace: Workspace, root: string, application: string): Set<string> {
  const requested = new Set<string>();
  const add = (method: string, names: readonly string[]): void => {
    const folder = FOLDERS.get(method.toLowerCase());
    if (folder !== undefined) for (const name of names) requested.add(keyOf(folder, name));
  };
  for (const [key, list] of pairsOf(settingsIn(workspace, application, 'autoload'))) add(key, [...stringsOf(list), ...pairsOf(list).map(([name]) => name)]);
  const visitorOf = ({ references }: FileFacts) => (node: Statement | Expression): void => {
    if (node.op === 'call' && typeof node.callee === 'number' && references[node.callee]?.name === 'load_class') add('library', namesIn(node.args?.[0]?.value));
    if (node.op !== 'methodCall' || (node.receiver.op === 'property' ? literalOf(node.receiver.name) !== 'load' : node.receiver.op !== 'variable')) return;
    add(literalOf(node.name) ?? '', namesIn(node.args?.[0]?.value));
  };
  for (const file of workspace.files().filter((other) => isWithin(root, other))) {
    const facts = workspace.facts(file);
    for (const index of facts.functions.keys()) visitProgram(programToRead(facts, index), visitorOf(facts));
  }
  return requested;
}

function namesIn(argument: Expression | undefined): string[] {
  const names: string[] = [];
  visitProgram(argument ? [argument] : [], (node) => {
    if (node.op !== 'array') names.push(node.op === 'literal' ? String(node.value) : '*');
  });
  return names;
}

function literalOf(expression: Expression): string | undefined {
  return expression.op === 'literal' ? String(expression.value) : undefined;
}

function keyOf(folder: string, name: string): string {
  return `${folder}/${name.toLowerCase().replace(/^.*\/|(_helper)?(\.php)?$/g, '')}`;
}

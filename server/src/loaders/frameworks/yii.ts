import { child, dirname, join } from '../../host/paths.ts';
import { register } from '../../runtime/loading/autoload.ts';
import type { MethodCall, NativeFile, Natives, StaticElement } from '../../runtime/natives.ts';
import type { Run } from '../../runtime/run.ts';
import { withElement } from '../../runtime/values/elements.ts';
import { is, PhpArray, slotOf, UNKNOWN, type Value } from '../../runtime/values/value.ts';
import type { Location } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ClassLoader } from '../composer/class-loader.ts';
import type { Context, Framework } from '../framework.ts';
import { Aside } from './parts/aside.ts';
import { hasFile, isAt } from './parts/folders.ts';
import { deferredLoader, supplyingLoader } from './parts/loaders.ts';
import { optionOf, pairsOf, pathOf, stringOf } from './parts/options.ts';

const URL_START = /^(\w+:)?\/\//;
const YII_NAME = /^(Yii$|yii\\)/;
const LOADED = /(^|\/)(config|mail|messages|migrations|tests|views)\//;
const ON_SERVER = supplyingLoader('Yii', (name) => YII_NAME.test(name));

/** Yii 2, in which an alias such as `@app` is the PSR-4 prefix `app\`. */
export const yii: Framework = {
  name: 'Yii',
  natives,
  detect({ root, manifest }, context) {
    const { workspace } = context;
    if (!manifest?.require.has('yiisoft/yii2') && !hasFile(workspace, root, 'yii')) return undefined;
    const ofModules = deferredLoader('Yii’s aliases', () => {
      const aside = new Aside(workspace, [natives(context)]);
      return workspace.files().filter((file) => isAt(root, /(Module|Bootstrap)\.php$/, file)).flatMap((file) => aside.loadersRegisteredIn(file, /^Yii$/));
    });
    // An application puts its own version of a helper into `Yii::$classMap`.
    const isReplacement = (file: string): boolean => !hasFile(workspace, root, 'BaseYii.php')
      && workspace.facts(file).declarations.some(({ name }) => YII_NAME.test(name));
    // With no entry script to say so, the basic template's settings lie one folder below `@app`.
    const ofTemplate = new ClassLoader(workspace, 'Yii’s alias @app');
    const hasScript = ['web/index.php', 'index.php', 'yii'].some((path) => hasFile(workspace, root, path));
    if (!hasScript && hasFile(workspace, root, 'config/web.php')) ofTemplate.addPsr4('app\\', [root]);
    return {
      loaders: [ofModules, ofTemplate],
      loads: (file) => isAt(root, LOADED, file) || isReplacement(file),
      // `init` copies these to where their paths are right.
      ignores: (file) => isAt(root, /^environments\/\w+\//, file) && hasFile(workspace, root, 'init'),
    };
  },
};

function natives({ workspace }: Context): Natives {
  return { file: (path) => (path.endsWith('/Yii.php') ? entryFile(workspace, path) : undefined), method: callYii, setStatic };
}

function entryFile(workspace: Workspace, path: string): NativeFile | undefined {
  const file = workspace.host.realPath(path);
  if (file === undefined) {
    const isHere = workspace.declarationsOf('class', 'yii\\BaseYii').length > 0
      || hasFile(workspace, workspace.projectOf(path).root, 'vendor/yiisoft/yii2/Yii.php');
    return isHere ? undefined : (run, at) => {
      register(run, { site: at, loader: ON_SERVER });
      return 1;
    };
  }
  return !hasFile(workspace, dirname(file), 'BaseYii.php') ? undefined : (run, at) => {
    const { store, state } = run;
    setAlias(run, '@yii', dirname(file), at);
    const value = run.machine.load(run, file, { by: 'require_once', at });
    // The aliases stand in for `Yii::autoload`, whose table of them is not kept.
    store.set(state.loaders, store.get(state.loaders)?.filter(({ callback }) => callback?.file !== child(dirname(file), 'BaseYii.php')));
    return value;
  };
}

function callYii(run: Run, { className, method, args, at }: MethodCall): Value | undefined {
  const [first, second] = args;
  if (method === 'merge' && className === 'yii\\helpers\\arrayhelper') return args.reduce(mergeDeeply, new PhpArray());
  if (method === 'getalias' && className === 'yii') return expand(run, first) ?? UNKNOWN;
  if (method === 'setalias' && className === 'yii') {
    setAlias(run, stringOf(first), second, at);
    return null;
  }
  if (method !== '__construct' || !/^yii\\(web|console|base)\\application$/.test(className)) return undefined;
  setAlias(run, '@app', optionOf(first, 'basePath') ?? UNKNOWN, at);
  for (const [alias, path] of pairsOf(optionOf(first, 'aliases'))) setAlias(run, alias, path, at);
  run.loseTrack();
  return null;
}

/** `Yii::$classMap['Name'] = '@app/file.php'`. */
function setStatic(run: Run, { className, property, key, value, at }: StaticElement): void {
  if (className !== 'yii' || property !== 'classMap') return;
  const [name, file] = [stringOf(key), pathOf(run, expand(run, value))];
  if (name === undefined || file === undefined) return register(run, { site: at });
  const loader = new ClassLoader(run.workspace, `Yii::$classMap['${name}']`);
  loader.addClassMap([[name, file]], { source: at });
  register(run, { site: at, loader }, true);
}

function setAlias(run: Run, written: string | undefined, path: Value | undefined, at: Location): void {
  const alias = written?.replace(/^@?/, '@');
  const folder = pathOf(run, expand(run, path));
  // An alias may as well stand for a URL, or for the folder of other packages.
  if (path === null || /^@(web|webroot|bower|npm|vendor|runtime)$/.test(alias ?? '') || URL_START.test(stringOf(path) ?? '')) return;
  if (alias === undefined || folder === undefined) return register(run, { site: at });
  run.store.set(run.state.statics.cell(alias), slotOf(folder, run.store.clock));
  const loader = new ClassLoader(run.workspace, `Yii’s alias ${alias}`);
  loader.addPsr4(`${alias.slice(1).replaceAll('/', '\\')}\\`, [folder], false, { source: at });
  register(run, { site: at, loader }, true);
}

/** Replaces the longest alias that a path starts with. */
function expand(run: Run, value: Value | undefined): string | undefined {
  const path = stringOf(value);
  if (!path?.startsWith('@')) return path;
  const usual = new Map([['@app', run.project.root], ['@vendor', child(run.project.root, 'vendor')]]);
  for (let cut = path.length; cut > 0; cut = path.lastIndexOf('/', cut - 1)) {
    const alias = path.slice(0, cut);
    const folder = stringOf(run.store.get(run.state.statics.cell(alias))?.value) ?? usual.get(alias);
    if (folder !== undefined) return join(folder, path.slice(cut));
  }
  return undefined;
}

/** `ArrayHelper::merge`, for the keys that have names. A part that is not known is taken to change none of the others. */
function mergeDeeply(base: Value, other: Value): Value {
  return pairsOf(other).reduce((merged, [key, value]) => {
    const present = optionOf(merged, key);
    return withElement(merged, /^\d+$/.test(key) ? undefined : key, is(present, 'array') && is(value, 'array') ? mergeDeeply(present, value) : value);
  }, is(other, 'array') && other.isExact ? base : withElement(base, UNKNOWN, UNKNOWN));
}

import type { SymbolKind } from '../../php/facts.ts';
import { lowerCase } from '../../php/names.ts';
import { calleeOf } from '../evaluator/callees.ts';
import { markChecked } from '../evaluator/input.ts';
import { register, unregister } from '../loading/autoload.ts';
import { declare } from '../loading/declare.ts';
import { builtinLoader, loadByBuiltin } from '../loading/spl-autoload.ts';
import { findSymbol, symbolExists } from '../loading/symbols.ts';
import { addWildcard } from '../loading/wildcards.ts';
import type { Registration } from '../state/state.ts';
import { mapOptions } from '../values/choice.ts';
import { fromTruth, truthOf } from '../values/conversions.ts';
import { is, isScalar, optionsOf, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { hasClassConstant, hasStaticMethod, INTROSPECTION_MODELS, readClassConstant } from './introspection.ts';
import type { Context, Model, Models } from './model.ts';

/** Matches no file, but tells that names may exist which the walk has not seen. */
const COMPUTED_NAMES = '(computed names)';

const unqualified = (name: string): string => name.replace(/^\\/, '');

/** @param keywords what it takes for a class: `class_exists` does not see an interface */
function exists(kind: SymbolKind, ...keywords: string[]): Model {
  return ([name = null, autoload = true], { run, at }) => {
    markChecked(run, name);
    if (typeof name !== 'string') return UNKNOWN;
    if (name.includes('::')) return kind === 'constant' ? hasClassConstant(run, name) : kind === 'function' ? hasStaticMethod(run, name) : UNKNOWN;
    const answer = symbolExists(run, kind, unqualified(name), kind === 'class' && truthOf(autoload) !== false, at);
    const keyword = answer && kind === 'class' ? run.store.get(run.state.symbol(kind, unqualified(name)))?.source?.declaration.keyword : undefined;
    return keyword === undefined || keyword === 'class_alias' ? fromTruth(answer) : keywords.includes(keyword);
  };
}

function declareNamed({ run, declaration }: Context, kind: SymbolKind, names: Value, value: Value): Value {
  if (typeof names === 'string') {
    declare(run, kind, unqualified(names), declaration === undefined ? undefined : run.frame.facts.declarations[declaration], value);
    return true;
  }
  for (const name of optionsOf(names)) {
    if (typeof name === 'string') run.flow.perhaps(() => declare(run, kind, unqualified(name), undefined, value));
    else if (kind === 'class' && run.autoloading) run.autoloading.lookup.madeUp = true;
    else addWildcard(run, COMPUTED_NAMES);
  }
  return UNKNOWN;
}

function registrationOf({ run, at }: Context, callback: Value): Registration {
  if (callback === null || (typeof callback === 'string' && lowerCase(callback) === 'spl_autoload')) return { site: at, loader: builtinLoader(run) };
  return { site: at, callback: calleeOf(run, callback).code };
}

const setIncludePath: Model = ([path = UNKNOWN], { run }) => {
  const old = run.store.get(run.state.includePath) ?? '.';
  run.store.set(run.state.includePath, mapOptions(path, (option) => (isScalar(option) && typeof option !== 'string' ? UNKNOWN : option)));
  return old;
};

const includedFiles: Model = (_, { run: { state, store, mode, autoloading } }) => {
  // A loader's answer has to hold for each script that registers it.
  if (mode !== 'closed' || autoloading?.isProbe) return UNKNOWN;
  const included = [...state.files.cells].map(([file, cell]) => ({ file, inclusion: store.get(cell) })).filter(({ inclusion }) => inclusion);
  const sure = included.filter(({ inclusion }) => inclusion?.sure).sort((a, b) => (a.inclusion?.time ?? 0) - (b.inclusion?.time ?? 0));
  const isComplete = sure.length === included.length && !store.get(state.wildcards) && !store.get(state.unfollowed);
  return new PhpArray(new Map(sure.map(({ file }) => file).entries()), isComplete ? undefined : UNKNOWN);
};

const getIncludePath: Model = (_, { run }) => run.store.get(run.state.includePath) ?? '.';

/** It is given a class's name, and loads the class. */
const inspectClass: Model = ([name], { run }) => void (typeof name === 'string' && findSymbol(run, 'class', unqualified(name)));

export const LOADING_MODELS: Models = {
  ...INTROSPECTION_MODELS,
  get_class_methods: inspectClass, get_class_vars: inspectClass,
  get_parent_class: inspectClass, is_subclass_of: inspectClass, class_implements: inspectClass, class_parents: inspectClass,
  defined: exists('constant'),
  function_exists: exists('function'),
  class_exists: exists('class', 'class', 'enum'), enum_exists: exists('class', 'enum'),
  interface_exists: exists('class', 'interface'), trait_exists: exists('class', 'trait'),
  get_included_files: includedFiles, get_required_files: includedFiles,
  is_callable: (args, context) => (is(args[0], 'array') ? hasStaticMethod(context.run, args[0])
    : is(args[0], 'callable') || exists('function')(args.slice(0, 1), context)),
  define: ([name = UNKNOWN, value = UNKNOWN], context) => declareNamed(context, 'constant', name, value),
  constant: ([name], { run }) => (typeof name !== 'string' ? undefined
    : name.includes('::') ? readClassConstant(run, name) : run.store.get(run.state.symbol('constant', unqualified(name)))?.value),
  class_alias: ([original = UNKNOWN, alias = UNKNOWN], context) => {
    if (typeof original === 'string') findSymbol(context.run, 'class', unqualified(original));
    return declareNamed(context, 'class', alias, typeof original === 'string' ? unqualified(original) : UNKNOWN);
  },
  spl_autoload_register: ([callback = null, , prepend = false], context) => {
    register(context.run, registrationOf(context, callback), truthOf(prepend) === true);
    return true;
  },
  spl_autoload_unregister: ([callback = null], context) => {
    const leaving = registrationOf(context, callback);
    if (leaving.callback ?? leaving.loader) unregister(context.run, leaving);
    return UNKNOWN;
  },
  spl_autoload_call: inspectClass,
  spl_autoload_extensions: ([extensions], { run }) => {
    const { store, state } = run;
    if (extensions === undefined) return store.get(state.autoloadExtensions) ?? '.inc,.php';
    const before = builtinLoader(run);
    store.set(state.autoloadExtensions, extensions);
    const stack = store.get(state.loaders);
    if (stack) store.set(state.loaders, stack.map((entry) => (entry.loader === before ? { ...entry, loader: builtinLoader(run) } : entry)));
    return null;
  },
  spl_autoload: ([name, extensions], { run, at }) => {
    if (typeof name !== 'string') return void run.loseTrack();
    return loadByBuiltin(run, at, name, extensions);
  },
  set_include_path: setIncludePath,
  get_include_path: getIncludePath,
  ini_set: ([key, ...rest], context) => {
    // From here on, PHP may call the function without any call that a walk could follow.
    if (key === 'unserialize_callback_func') context.run.loseTrack();
    return key === 'include_path' ? setIncludePath(rest, context) : undefined;
  },
  ini_get: ([key], context) => (key === 'include_path' ? getIncludePath([], context) : undefined),
};

import { symbolKey } from '../../php/names.ts';
import { type Location, startTogether } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { LIMITS } from '../limits.ts';
import type { Lookup } from '../loader.ts';
import type { Autoloading, Run } from '../run.ts';
import { isSameLoader, type Presence, presenceWith, type Registration } from '../state/state.ts';
import { charge, isExhausted } from '../work.ts';
import { noteAliasing } from './aliasing-files.ts';
import { declaredElsewhere } from './elsewhere.ts';
import { foldersFor, includeFolders } from './include-path.ts';

const QUESTION_WORK = 20;

interface Request {
  at?: Location;
  /** Asked by `class_exists`, which expects a miss to be harmless. */
  isCheck?: boolean;
  /** Collects each loader's answer. */
  lookups?: Lookup[];
}

/** Asks each registered loader for a class until it exists, as PHP does. */
export function autoload(run: Run, name: string, request: Request): Presence | undefined {
  const { store, state } = run;
  const stack = store.get(state.loaders);
  if (!stack?.length || !run.flow.alive || run.mode === 'explore') return undefined;
  const cell = state.symbol('class', name);
  // PHP does not ask again for a class that it is loading already; the class exists once its file is through.
  for (let outer = run.autoloading; outer; outer = outer.outer) {
    if (symbolKey('class', outer.name) === symbolKey('class', name)) return outer.isCallbackRunning ? undefined : presenceWith(false, 0);
  }
  let isUnknown = false;
  for (const [position, registration] of stack.entries()) {
    const precedes = request.isCheck ? 'check' : position + 1 < stack.length ? 'loader' : undefined;
    const lookup = ask(run, registration, name, request.at, precedes);
    request.lookups?.push(lookup);
    noteFind(run, registration, name, lookup);
    const presence = store.get(cell);
    if (presence) return presence;
    isUnknown ||= lookup.unknown !== undefined || lookup.madeUp === true || lookup.looksOutside === true
      || (lookup.file !== undefined && declaresClass(run.workspace, lookup.file, name) && !hasRunInFull(run, lookup.file));
  }
  if (!isUnknown) return undefined;
  store.set(cell, presenceWith(false, store.clock, declaredElsewhere(run, 'class', name)?.source));
  return store.get(cell);
}

/** A loader may be set up otherwise by the time that the run ends. Runs on top of a walk's end come too late to count. */
function noteFind({ machine, store, workspace }: Run, { site, callback }: Registration, name: string, lookup: Lookup): void {
  if (!site || lookup.file === undefined || store.base || !workspace.isOwn(lookup.file)) return;
  const finds = machine.autoloaded.get(name) ?? [];
  const isKnown = finds.some((find) => find.lookup.file === lookup.file && startTogether(find.site, site));
  if (!isKnown && declaresClass(workspace, lookup.file, name)) machine.autoloaded.set(name, [...finds, { site, callback, lookup }]);
}

/** The walk has seen all that the file does, so a class of it that is not there now stands where the file never came. */
function hasRunInFull({ mode, store, state, workspace, running }: Run, file: string): boolean {
  if (mode !== 'closed' || !workspace.isOwn(file) || running.some((frame) => frame.file === file)) return false;
  const { hasSyntaxError, skipped, declarations } = workspace.facts(file);
  return !hasSyntaxError && skipped === undefined && declarations.every(({ kind, within }) => kind !== 'class' || within === 0)
    && store.get(state.files.cell(file))?.sure === true && !store.get(state.wildcards)?.length && !store.get(state.revived);
}

export function register(run: Run, registration: Registration, prepend = false): void {
  const stack = run.store.get(run.state.loaders) ?? [];
  if (stack.some((other) => isSameLoader(other, registration))) return;
  const [magic, others] = [stack.filter(({ isMagic }) => isMagic), stack.filter(({ isMagic }) => !isMagic)];
  run.store.set(run.state.loaders, prepend ? [registration, ...stack] : [...others, registration, ...magic]);
}

export function unregister({ store, state }: Run, leaving: Registration): void {
  const stack = store.get(state.loaders) ?? [];
  store.set(state.loaders, stack.filter((other) => !isSameLoader(other, leaving)));
  store.set(state.retiredLoaders, state.retiredLoaders.kind.merge(store.get(state.retiredLoaders), stack.filter((other) => isSameLoader(other, leaving))));
}

/** Runs an autoload callback with the class name as its argument. */
export function askCallback(run: Run, registration: Registration, name: string, how: { isProbe?: boolean; precedes?: Autoloading['precedes'] }): Lookup {
  const { callback, site } = registration;
  if (!callback || !site) return { tried: [], unknown: 'its callback is not known', onlyIfDeclared: true };
  const cell = run.state.symbol('class', name);
  const attempt = (isLenient: boolean): Autoloading => {
    // The questions that a callback asks are part of its own.
    const lastStep = run.autoloading?.isCallbackRunning ? run.autoloading.lastStep : run.steps + LIMITS.loaderSteps;
    const question: Autoloading = {
      name, isLenient, precedes: how.precedes, outer: run.autoloading, label: labelOf(run.workspace, registration), lookup: { tried: [] },
      forks: run.flow.forks, lastStep, isCallbackRunning: true, isProbe: how.isProbe,
    };
    whileAsking(run, question, () => run.machine.call(run, callback, [name], site));
    if (run.steps >= lastStep || isExhausted()) question.lookup.unknown = 'it takes more steps than Loadstone allows';
    return question;
  };
  let question = attempt(false);
  if (question.sawBackslash && !question.lookup.file && !run.store.get(cell)) question = attempt(true);
  const { lookup } = question;
  const presence = run.store.get(cell);
  if (lookup.file !== undefined && declaresClass(run.workspace, lookup.file, name)) return { file: lookup.file, tried: lookup.tried };
  if (presence) return { ...lookup, unknown: undefined, madeUp: true, isConditional: !presence.sure && !lookup.madeUp && lookup.unknown === undefined };
  if (lookup.unknown !== undefined || !question.readOldState) return { ...lookup, onlyIfDeclared: true };
  return { ...lookup, onlyIfDeclared: true, unknown: 'code that Loadstone cannot follow may have added to its tables', isRuleKnown: true };
}

export function labelOf(workspace: Workspace, { callback, site }: Registration): string {
  const place = callback?.file ?? site?.file;
  const { name = '' } = callback?.function ?? {};
  const title = name === '' ? 'the autoloader' : `the autoloader ${callback?.self ? `${callback.self.name}::` : ''}${name}()`;
  return place === undefined ? title : `${title} in ${workspace.relative(place)}`;
}

export function declaresClass(workspace: Workspace, file: string, name: string): boolean {
  const key = symbolKey('class', name);
  return workspace.outline(file).declarations.some((other) => other.kind === 'class' && other.name.length === key.length
    && symbolKey('class', other.name) === key);
}

function ask(run: Run, registration: Registration, name: string, at: Location | undefined, precedes: Autoloading['precedes']): Lookup {
  const { loader, callback } = registration;
  charge(QUESTION_WORK);
  if (loader) return loadFound(run, loader.find(name, foldersFor(loader, includeFolders(run).folders, run.frame.file)), name, at);
  // In a large program a callback is run once for each class, and its answer stands for later runs.
  const answers = (callback && run.machine.answers.get(callback)) ?? new Map<string, Lookup>();
  if (callback) run.machine.answers.set(callback, answers);
  const known = run.effort === 'generous' && !run.autoloading?.isCallbackRunning ? undefined : answers.get(name);
  if (known) return loadFound(run, known, name, at);
  const lookup = askCallback(run, registration, name, { precedes });
  if (lookup.file !== undefined && declaresClass(run.workspace, lookup.file, name)) answers.set(name, lookup);
  return lookup;
}

function loadFound(run: Run, lookup: Lookup, name: string, at: Location | undefined): Lookup {
  const { file } = lookup;
  if (file === undefined || run.store.get(run.state.files.cell(file))?.sure) return lookup;
  const question = { name, lookup, label: '', outer: run.autoloading, lastStep: 0, forks: 0 };
  whileAsking(run, { ...question, isCallbackRunning: false }, () => run.machine.load(run, file, { by: 'autoload', at }));
  return lookup;
}

/** A loader that ends the program on a miss has not ended the walk, which goes on to tell what else is wrong. */
function whileAsking(run: Run, question: Autoloading, body: () => unknown): void {
  const catchers = run.catchers.splice(0);
  run.autoloading = question;
  body();
  run.autoloading = question.outer;
  noteAliasing(run, question);
  run.catchers.push(...catchers);
  if (!run.flow.alive) run.store.set(run.state.revived, true);
  run.flow.alive = true;
}

import { basename } from '../host/paths.ts';
import type { Declaration, FileFacts, IncludeSite } from '../php/facts.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { calleeOf, isCallOf } from '../php/name-scope.ts';
import { bareTestOf } from '../php/notes/truth-tests.ts';
import { programOf } from '../php/packing.ts';
import { isNamedEntryPoint } from '../workspace/settings.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Surroundings } from './surroundings.ts';

export const TEMPLATE = /\.(phtml|tpl|html?|inc|ctp|module|install|theme)(\.php)?$|(^|\/)(templates?|views?|tmpl|tpl|layouts?|partials?)\//i;
export const LIBRARY_FOLDER = /(^|\/)(libs?|librar(y|ies)|class(es)?)\//i;
const AUTOLOADER = /[/._-]autoload(er)?\.php$/i;

/** Named in the settings or in Composer's `bin`, or started by its shebang. */
export function isDeclaredEntryPoint({ workspace }: Surroundings, file: string): boolean {
  const { settings, manifest } = workspace.projectOf(file);
  return isNamedEntryPoint(settings, file) || (manifest?.bin.includes(file) ?? false) || workspace.facts(file).signs.shebang;
}

/** It has top-level statements and no sign of being a fragment. Whether something includes it is not known yet. */
export function looksLikeScript(surroundings: Surroundings, file: string): boolean {
  return hasFormOfScript(surroundings, file) && !isRunByFramework(surroundings, file);
}

export function isRunByFramework({ frameworks }: Surroundings, file: string): boolean {
  return frameworks.which('loads', file) !== undefined || frameworks.which('hosts', file) !== undefined;
}

/** The part of `looksLikeScript` that no other file's code can change. */
export function hasFormOfScript({ workspace, composers }: Surroundings, file: string): boolean {
  const { signs, includes, declarations, references, hasSyntaxError } = workspace.facts(file);
  const isIndex = basename(file) === 'index.php';
  if (!(signs.firstStatement ?? (isIndex && declarations.length > 0)) || signs.accessGuard !== undefined
    || signs.usesThis || signs.returnsValue || signs.pluginHeader || hasSyntaxError) return false;
  if (AUTOLOADER.test(file)) return false;
  // Nothing but assignments: settings, or a translation.
  if (!isIndex && !signs.hasMarkup && includes.length + references.length + declarations.length === 0) return false;
  // A piece of a page that sets nothing up, among the files that are there to be included.
  if (!isIndex && signs.hasMarkup && includes.length === 0 && /(^|\/)(inc|includes?)\//i.test(workspace.relative(file))) return false;
  const autoloaded = ({ kind, name }: Declaration): boolean => kind === 'class'
    && composers.loading(file).some((composer) => composer.find(name, []).file === file);
  if (declarations.some(autoloaded)) return false;
  const isLibrary = declarations.some(({ kind }) => kind !== 'constant');
  if (!isIndex && !signs.firstSideEffect && (isLibrary || !includes.some(({ within }) => within === 0))) return false;
  if (!isIndex && isLibrary && onlyIncludes(workspace.facts(file))) return false;
  if (!isIndex && (guardsAgainstRerun(workspace.facts(file)) || isUnusedClassFile(workspace, file))) return false;
  return !TEMPLATE.test(workspace.relative(file));
}

/** It starts with `if (defined('DONE')) return;` and goes on to define that, or is all within the opposite test. So it expects to be included. */
function guardsAgainstRerun(facts: FileFacts): boolean {
  if (!facts.references.some((reference) => reference.within === 0 && isCallOf(reference, 'defined'))) return false;
  const [first, ...rest] = programOf(facts, 0).filter(({ op }) => op !== 'declare');
  if (first?.op !== 'if') return false;
  const { test, isNegated } = bareTestOf(first.test);
  const isGuard = isNegated ? rest.length + first.otherwise.length === 0 && first.then.length > 1 : first.then[0]?.op === 'return';
  const subject = isGuard && test.op === 'call' && calleeOf(test, facts.references) === 'defined' ? test.args?.[0]?.value : undefined;
  return subject?.op === 'literal' && facts.declarations.some(({ kind, name }) => kind === 'constant' && name === subject.value);
}

/** In a folder of libraries, or in a class's own file that does nothing but load, it declares classes, and its top level uses none of its own classes and functions. */
function isUnusedClassFile(workspace: Workspace, file: string): boolean {
  const { declarations, signs } = workspace.facts(file);
  const isOwnFileOf = (name: string): boolean =>
    name.split(/[\\_]/).at(-1) === basename(file).replace(/\..*/, '') && onlyLoads(workspace.facts(file), isLoaderCall);
  const isInLibrary = LIBRARY_FOLDER.test(workspace.relative(file));
  if (signs.hasMarkup || !declarations.some(({ kind, name }) => kind === 'class' && (isInLibrary || isOwnFileOf(name)))) return false;
  return !runsOwnCode(workspace.facts(file));
}

function runsOwnCode({ declarations, references }: FileFacts): boolean {
  const own = new Set(declarations.filter(({ kind }) => kind !== 'constant').map(({ name }) => name));
  return references.some(({ within, name, use }) => within === 0 && ['new', 'static', 'call', 'class-name'].includes(use) && own.has(name));
}

/** Its first side effect is on the way to an include, and it has no other. One that works out the path with its own code is a router. */
function onlyIncludes(facts: FileFacts): boolean {
  const { start = 0, end = 0 } = facts.signs.firstSideEffect ?? {};
  const isOnTheWay = (include: IncludeSite): boolean => [include, include.assignment].some((span) => span && start <= span.start && span.start < end);
  return facts.includes.some(isOnTheWay) && onlyLoads(facts, () => false) && !runsOwnCode(facts);
}

/** The top level has only declarations, includes, the assignments of their paths and the calls that count as loading, in any branch. */
function onlyLoads(facts: FileFacts, loads: (value: Expression) => boolean): boolean {
  const isPath = (target: Expression): boolean => target.op === 'variable' && facts.includes.some(({ assignment }) => assignment?.start === target.start);
  const isLoading = (statement: Statement): boolean => {
    if (statement.op === 'if') return [...statement.then, ...statement.otherwise].every(isLoading);
    if (statement.op === 'try') return [...statement.body, ...statement.catches.flatMap(({ body }) => body), ...statement.always].every(isLoading);
    if (statement.op === 'loop') return statement.body.every(isLoading);
    if (statement.op !== 'expression') return statement.op === 'declare';
    const { value } = statement;
    return value.op === 'include' || (value.op === 'assign' && isPath(value.target)) || loads(value);
  };
  return programOf(facts, 0).every(isLoading);
}

/** As `Loader::load('Mail_Listener')`. */
function isLoaderCall(value: Expression): boolean {
  return value.op === 'staticCall' && value.args?.[0]?.value.op === 'literal';
}

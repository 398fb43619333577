import { basename } from '../host/paths.ts';
import type { Composers } from '../loaders/composer/composers.ts';
import type { Declaration, FileFacts } from '../php/facts.ts';
import { programOf } from '../php/packing.ts';
import type { Walk } from '../runtime/runtime.ts';
import { accessesOf, usageOf } from '../runtime/scopes/usage.ts';
import type { Site } from '../runtime/trace.ts';
import { isNamedEntryPoint } from '../workspace/settings.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Frameworks } from './conventions.ts';
import type { IncludeGraph } from './include-graph.ts';
import { pagesAmong, type Role } from './pages.ts';
import { filesOf, ownEventsOf } from './traces.ts';

export interface Surroundings {
  workspace: Workspace;
  composers: Composers;
  frameworks: Frameworks;
}

const TEMPLATE = /\.(phtml|tpl|html?|inc|ctp|module|install|theme)(\.php)?$|(^|\/)(templates?|views?|tmpl|tpl|layouts?|partials?)\//i;

const LIBRARY_FOLDER = /(^|\/)(libs?|librar(y|ies)|class(es)?)\//i;

const AUTOLOADER = /[/._-]autoload(er)?\.php$/i;

/** Named in the settings or in Composer's `bin`, or started by its shebang. */
export function isDeclaredEntryPoint({ workspace }: Surroundings, file: string): boolean {
  const { settings, manifest } = workspace.projectOf(file);
  return isNamedEntryPoint(settings, file) || (manifest?.bin.includes(file) ?? false) || workspace.facts(file).signs.shebang;
}

/** It has top-level statements and no sign of being a fragment. Whether something includes it is not known yet. */
export function looksLikeScript({ workspace, composers, frameworks }: Surroundings, file: string): boolean {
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
  if (!isIndex && (guardsAgainstRerun(workspace.facts(file)) || isUnusedClassFile(workspace, file))) return false;
  return !TEMPLATE.test(workspace.relative(file)) && !frameworks.which('loads', file) && !frameworks.which('hosts', file);
}

/** It starts with `if (defined('DONE')) return;` and goes on to define that, so it expects to be included. */
function guardsAgainstRerun(facts: FileFacts): boolean {
  const [check] = facts.references;
  if (check?.within !== 0 || (check.fallback ?? check.name) !== 'defined') return false;
  const [first] = programOf(facts, 0);
  const subject = first?.op === 'if' && first.then[0]?.op === 'return' && first.test.op === 'call' ? first.test.args?.[0]?.value : undefined;
  return subject?.op === 'literal' && facts.declarations.some(({ kind, name }) => kind === 'constant' && name === subject.value);
}

/** In a folder of libraries, it declares classes, and its top level uses none of its own classes and functions. */
function isUnusedClassFile(workspace: Workspace, file: string): boolean {
  const { declarations, references, signs } = workspace.facts(file);
  if (signs.hasMarkup || !LIBRARY_FOLDER.test(workspace.relative(file)) || !declarations.some(({ kind }) => kind === 'class')) return false;
  const own = new Set(declarations.filter(({ kind }) => kind !== 'constant').map(({ name }) => name));
  return !references.some(({ within, name, use }) => within === 0 && ['new', 'static', 'call', 'class-name'].includes(use) && own.has(name));
}

/** Before it includes anything, it uses a name from a file that it never loads, or a variable that the include which aims at it could supply. */
function expectsContext({ workspace }: Surroundings, walk: Walk, isAimedAt: boolean): boolean {
  const first = walk.trace.events.findLast((event) => event.kind === 'loaded')?.trace.events
    .find(({ kind }) => kind === 'absent' || kind === 'loaded' || (kind === 'unset' && isAimedAt));
  if (first?.kind === 'unset') return true;
  const reference = first?.kind === 'absent' ? workspace.facts(first.file).references[first.reference] : undefined;
  const declared = reference ? workspace.declarationsOf(reference.kind, reference.fallback ?? reference.name) : [];
  return declared.length > 0 && !declared.some(({ file }) => filesOf(walk).has(file));
}

/** A library's file whose class extends one that its users are to include first. */
function lacksParent(workspace: Workspace, walk: Walk): boolean {
  const { file } = walk.start;
  const { references } = workspace.facts(file);
  return LIBRARY_FOLDER.test(workspace.relative(file))
    && ownEventsOf(walk).some((event) => event.kind === 'absent' && event.file === file && references[event.reference]?.use === 'extends');
}

/** It reads a variable that it has not set, and from which one of the dynamic includes makes its path. */
function readsPickersVariable(workspace: Workspace, walk: Walk, sites: readonly Site[]): boolean {
  const unset = ownEventsOf(walk).flatMap((event) => (event.kind === 'unset' && event.within === 0 ? event.name : []));
  return unset.length > 0 && sites.some(({ file, site }) => {
    const facts = workspace.facts(file);
    const { within = 0, start = 0, end = 0 } = facts.includes[site] ?? {};
    return unset.some((name) => accessesOf(usageOf(facts, within), name).some((access) => start <= access.start && access.start < end));
  });
}

/** The walks that stand, now that all includes are known: the open ones, and those of the scripts that are entry points. When in doubt a script is none. */
export function standingWalks(surroundings: Surroundings, graph: IncludeGraph, walks: readonly Walk[], isAutoloaded: (file: string) => boolean): Walk[] {
  const roles = new Map(walks.filter(({ start }) => start.mode === 'closed').map((walk) => [walk, roleOf(surroundings, graph, walk, isAutoloaded)]));
  const pages = pagesAmong(surroundings.workspace, graph, roles);
  return walks.filter((walk) => (roles.get(walk) ?? 'entry') === 'entry' || pages.has(walk));
}

function roleOf(surroundings: Surroundings, graph: IncludeGraph, walk: Walk, isAutoloaded: (file: string) => boolean): Role {
  const { workspace, composers } = surroundings;
  const { file } = walk.start;
  if (isDeclaredEntryPoint(surroundings, file)) return 'entry';
  if (graph.preloaded.has(file) || isAutoloaded(file) || graph.includers(file).some((site) => site.file !== file)) return 'fragment';
  if (lacksParent(workspace, walk)) return 'fragment';
  const loaded = filesOf(walk);
  const [narrow, broad] = [graph.possibleIncluders(file, 'narrow'), graph.possibleIncluders(file, 'broad')];
  if (narrow.length + broad.length > 0) {
    if (expectsContext(surroundings, walk, narrow.some((site) => !loaded.has(site.file)))) return 'fragment';
    if (readsPickersVariable(workspace, walk, broad)) return 'fragment';
    // A script that loads a dynamic include is the application around it, not one of the files that it picks from.
    const isAround = [...narrow, ...broad].some((site) => loaded.has(site.file))
      || (narrow.length === 0 && loaded.size > 1 && broad.some((site) => graph.leadingTo(site.file).has(file)));
    if (!isAround) return narrow.length > 0 || workspace.isTest(file) ? 'fragment' : 'doubtful';
  }
  const projects = composers.loading(file);
  if (projects.some(({ autoloadFile }) => loaded.has(autoloadFile))) return 'entry';
  // A package or a test runner can reach any file that does not set itself up.
  if (workspace.isTest(file)) return 'fragment';
  const hasPackages = projects.some((project) => project.packages().length > 0 || project.missingPackages().length > 0);
  return !hasPackages || (basename(file) === 'index.php' && loaded.size > 1) ? 'entry' : 'doubtful';
}

import { createIncludedFile } from '../fixes/includes.ts';
import { missingPathFixes } from '../fixes/wrong-paths.ts';
import { basename, dirname, isAbsolute } from '../host/paths.ts';
import { IN_SHUT_FOLDER, isInShutFolder } from '../host/shut-folders.ts';
import type { Happening } from '../program/happenings.ts';
import type { Program } from '../program/program.ts';
import { writerOf } from '../program/written-files.ts';
import { isBarePath } from '../runtime/loading/include-path.ts';
import type { Missing, Site } from '../runtime/trace.ts';
import { locate } from '../workspace/location.ts';
import { encodingClash } from './parts/encodings.ts';
import { chainOf, includeAt, oncePerPlace, pathLocation, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import type { Finding, Rule } from './rule.ts';

export const unresolvedInclude: Rule = {
  code: 'unresolved-include',
  severity: 'error',
  summary: 'The path is known, and no file is there.',
  explanation: `Loadstone works the path out and looks where PHP would: along the include path, in the including file's folder and in
the working directory. Where a helper function builds the path, the call that gives it the name is marked.

It is a warning for \`include\`, for a bare path (the server's include path may hold it) and where another entry point finds the
file. It is an info for a file that git ignores, that has a template beside it, that the program writes, or that lies in a cache folder. It is silent behind
\`@\` or a check of the path (for a bare name, also of a file of that name outside the workspace), for a path outside the workspace or below a host's constant, and where a
script with a shebang finds the file from another working directory.

Fixes: take the nearest existing file; create the file.`,
  example: example(
    { 'lib/db.php': php('function connect() {}'), 'index.php': php("require __DIR__ . 'lib/db.php';") },
    { 'index.php': php("require __DIR__ . '/lib/db.php';") },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace(program.happenings.in(file, 'missing').flatMap((happening) => examine(program, file, happening) ?? [])),
};

function examine(program: Program, file: string, { event, route }: Happening<'missing'>): Finding | undefined {
  const { workspace } = program;
  const { path, written, tried, cause, template, supplier } = event;
  if (!event.certain || cause === 'optional' || cause === 'foreign' || program.guards.coverInclude(event)) return undefined;
  const site = includeAt(program, event);
  const isFoundElsewhere = !supplier
    && program.includeTargets(event.file, event.site).some((target) => target.endsWith(written.slice(written.lastIndexOf('/') + 1)));
  // Code that is run on its own lacks its context; an entry point that finds the file knows better.
  if (isFoundElsewhere && route.walk.start.mode !== 'closed') return undefined;
  const isBare = isBarePath(written);
  // Packages that are not installed, and hosts, bring folders for the include path.
  if (isBare && program.hosting.hostOf(file) && written.includes('/') && workspace.host.kind(dirname(path)) === undefined) return undefined;
  // A stub hands over to its namesake in a shared installation, which lies on the server's include path.
  if (isBare && written.includes('/') && basename(written) === basename(file) && !tried.some((one) => workspace.host.kind(dirname(one)))) return undefined;
  if (site.within !== 0 && route.walk.start.mode !== 'closed' && leadsNextDoor(program, event)) return undefined;
  if (startsAtHost(program, event)) return undefined;
  const shown = isBare && cause === 'absent' ? written : workspace.relative(path);
  const writer = cause === 'absent' && workspace.host.kind(path) === undefined ? writerOf(program, path) : undefined;
  const clash = tried.map((one) => encodingClash(one, (other) => (workspace.host.kind(other) === 'file' ? 'the file’s name' : undefined))).find(Boolean);
  const message = template !== undefined ? `${shown} is not there yet; ${workspace.relative(template)} is its template.`
    : isInShutFolder(workspace.host, path) ? `${shown} ${IN_SHUT_FOLDER.problem}, so it is not checked.`
    : cause === 'installer' ? `${shown} is not there; ${workspace.isIgnoredByGit(path) ? 'git ignores it, so each installation brings its own' : 'the program may write it as it runs'}.`
    : writer !== undefined ? `${basename(path)} is not there; ${workspace.relative(writer)} writes a file of that name.`
    : clash !== undefined ? `There is no file ${shown}: ${clash}.`
    : workspace.host.kind(path) !== undefined ? `${shown} is ${workspace.host.kind(path) === 'folder' ? 'a folder, not a file' : 'no regular file'}.`
    : isBare ? notAlongPath(program, shown, event)
    : `There is no file ${shown}${isAbsolute(written) && !isFoundElsewhere ? '' : whenStarted(program, route, file)}.`;
  return {
    location: pathLocation(program, event),
    message,
    severity: cause === 'installer' || writer !== undefined ? 'info' : isBare || isFoundElsewhere || site.keyword.startsWith('include') ? 'warning' : 'error',
    related: [...chainOf(program, route), ...(supplier ? [{ location: locate(event.file, site), message: 'The include is here.' }] : [])],
    fixes: () => (writer !== undefined ? []
      : [...(cause === 'installer' ? [] : missingPathFixes(program, event, path)), ...createIncludedFile(program, event.file, event.site, path)]),
  };
}

function notAlongPath({ workspace, survey }: Program, shown: string, { written, tried }: Missing): string {
  const [only, ...others] = survey.patterns.files(`*/${written}`);
  const folder = only !== undefined && others.length === 0 ? workspace.relative(only.slice(0, -written.length - 1)) : '';
  return `There is no ${shown} along the include path or beside this file (tried ${tried.slice(0, 4).map((one) => workspace.relative(one)).join(', ')}).${
    folder === '' || written.includes('*') ? '' : ` If the server has ${folder} on its include path, add that folder to the setting \`includePaths\`.`}`;
}

/** The path starts with a constant that a host defines, as files that guard on it show, and the workspace's fallback leads to no folder. */
function startsAtHost(program: Program, event: Missing): boolean {
  const { workspace, survey } = program;
  const name = event.tried.some((path) => workspace.host.kind(dirname(path)) !== undefined) ? undefined : constantAtStart(program, event);
  if (name === undefined) return false;
  const definitions = workspace.declarationsOf('constant', name);
  const isFallback = definitions.length > 0
    && definitions.every(({ declaration: { conditional, value } }) => conditional && value?.op === 'literal' && String(value.value).startsWith('..'));
  const around = isFallback ? survey.patterns.files(`${dirname(event.file)}/*`) : [];
  const findsFile = (file: string): boolean =>
    workspace.facts(file).includes.some((_, site) => constantAtStart(program, { file, site }) === name && program.includeTargets(file, site).length > 0);
  return around.some((other) => workspace.facts(other).signs.accessGuard === name) && !around.some(findsFile);
}

function constantAtStart(program: Program, site: Site): string | undefined {
  const { path, assignment } = includeAt(program, site);
  const { start } = assignment?.value ?? path;
  const constant = program.workspace.facts(site.file).references.find((reference) => reference.start === start && reference.kind === 'constant');
  return constant?.fallback ?? constant?.name;
}

/** From the project's own folder the path leads to another application beside it, and the workspace has no such folder. */
function leadsNextDoor({ workspace }: Program, { file, written, tried }: Missing): boolean {
  const first = /^\.\.\/[^./][^/]*(?=\/)/.exec(written)?.[0];
  const folders = first === undefined ? [] : tried.map((path) => path.slice(0, first.length - written.length));
  return first !== undefined && !workspace.contains(dirname(workspace.projectOf(file).root))
    && !folders.some((folder) => workspace.contains(folder) && workspace.host.kind(folder) === 'folder');
}

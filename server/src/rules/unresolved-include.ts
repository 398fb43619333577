import { createIncludedFile } from '../fixes/includes.ts';
import { addIncludePath } from '../fixes/settings-edits.ts';
import { missingPathFixes } from '../fixes/wrong-paths.ts';
import { basename, isAbsolute } from '../host/paths.ts';
import { IN_SHUT_FOLDER, isInShutFolder } from '../host/shut-folders.ts';
import type { Happening } from '../program/happenings.ts';
import type { Program } from '../program/program.ts';
import { isInAbsentSubmodule } from '../program/submodules.ts';
import { writerOf } from '../program/written-files.ts';
import { isBarePath } from '../runtime/loading/include-path.ts';
import type { Missing } from '../runtime/trace.ts';
import { locate } from '../workspace/location.ts';
import { encodingClash } from './parts/encodings.ts';
import { chainOf, includeAt, oncePerPlace, pathLocation, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { installersTemplateOf } from './parts/installer-templates.ts';
import { isFault, isFoundElsewhere } from './parts/missing-faults.ts';
import { overlayOf } from './parts/overlays.ts';
import { foldersWith, serverFolderOf } from './parts/server-folders.ts';
import type { Finding, Rule } from './rule.ts';

export const unresolvedInclude: Rule = {
  code: 'unresolved-include',
  severity: 'error',
  summary: 'The path is known, and no file is there.',
  explanation: `Loadstone works the path out and looks where PHP would: along the include path, in the including file's folder and in
the working directory. Where a helper function builds the path, the call that gives it the name is marked.

It is a warning for \`include\`, for a bare path (the server's include path may hold it) and where another entry point finds the
file. It is an info for a file that git ignores, that has a template beside it, in a folder such as \`site.sample\` or in the installer's, that the program writes, or that lies in a cache folder, and in an add-on or an update that
repeats the application's folders and finds the file once it is copied over them. It is silent behind
\`@\` or a check of the path (for a bare name, also of a file of that name outside the workspace), for a path outside the workspace or below a host's constant, and where a
script with a shebang finds the file from another working directory. So it is for the bare paths by which a driver, named after another product,
includes that product's files, for one that follows an unseen file of the same library, for one that leads from a host's root back into its plugin, and for a script that expects WordPress's \`wp-load.php\` beside itself. Nor is an include reported whose failure is caught and
answered with another include, that stands in for a class which the project's loaders find, or that starts a driver
which is picked only after a test of that file.
A script that exits unless it finds a settings file is followed as on an installation that has one. That does not hold where it catches
its own \`throw\` and goes on. A test for the installer, as of \`install/index.php\`, may come out either way, since a site deletes it. So may a
test whether the script's own path has a folder such as \`plugins\`.

A path may have alternatives, as after \`$page = $isAdmin ? 'users' : 'home'\`. A missing one is reported unless a test on the way could have ruled it out, or it only mixes
the parts of others, as the folder of one and the name of another. Nor is a path reported whose missing part comes from a default that unseen code may have replaced: a variable or a property
that was set before an unknown include or call, or an entry of an array into which unknown settings are merged.

Where ten files or more include three files or more by bare paths that lead into one folder, the server is likely to have that folder on its include path.
One of those includes has the warning, and the others an info.

Fixes: take the nearest existing file; create the file, from its template if it has one; add such a folder to \`includePaths\`.
A file that an installation or a submodule brings is created only from a template, since an empty one would pass for it.`,
  example: example(
    { 'lib/db.php': php('function connect() {}'), 'index.php': php("require __DIR__ . 'lib/db.php';") },
    { 'index.php': php("require __DIR__ . '/lib/db.php';") },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace(program.happenings.in(file, 'missing').filter((happening) => isFault(program, happening))
    .map((happening) => leftToServer(program, happening) ?? leftToCopy(program, happening) ?? leftToInstaller(program, happening)
      ?? describe(program, file, happening))),
};

/** One include has the warning for all that need the folder. */
function leftToServer(program: Program, { event, route }: Happening<'missing'>): Finding | undefined {
  const { workspace } = program;
  const found = serverFolderOf(program, event, (other) => isFault(program, other));
  if (!found) return undefined;
  const { folder, files, first } = found;
  return {
    location: pathLocation(program, event),
    message: `${event.written} is found only if the server has ${workspace.relative(folder)} on its include path, as includes in ${files} files expect.`
      + ' If it has, add that folder to the setting `includePaths`.',
    severity: first.file === event.file && first.site === event.site ? 'warning' : 'info',
    related: chainOf(program, route),
    lacks: event.tried,
    fixes: () => [addIncludePath(workspace, route.walk.start.project, folder), ...missingPathFixes(program, event, event.path)],
  };
}

function leftToCopy(program: Program, { event, route }: Happening<'missing'>): Finding | undefined {
  const { workspace } = program;
  const overlay = event.cause === 'absent' ? overlayOf(program, event) : undefined;
  return overlay && {
    location: pathLocation(program, event),
    message: `There is no file ${workspace.relative(event.path)}. The path leads to ${workspace.relative(overlay.target)} once the contents of ${
      workspace.relative(overlay.folder)} are copied over the application.`,
    severity: 'info',
    related: chainOf(program, route),
    lacks: event.tried,
    fixes: () => missingPathFixes(program, event, event.path),
  };
}

function leftToInstaller(program: Program, { event, route }: Happening<'missing'>): Finding | undefined {
  const { workspace } = program;
  const template = event.cause === 'absent' ? installersTemplateOf(program, event.file, event.path) : undefined;
  return template === undefined ? undefined : {
    location: pathLocation(program, event),
    message: `${basename(event.path)} is not there yet; the installer has ${workspace.relative(template)} as its template.`,
    severity: 'info',
    related: chainOf(program, route),
    lacks: event.tried,
  };
}

function describe(program: Program, file: string, { event, route }: Happening<'missing'>): Finding {
  const { workspace } = program;
  const { path, written, tried, cause, template, supplier } = event;
  const site = includeAt(program, event);
  const [isBare, isElsewhere] = [isBarePath(written), isFoundElsewhere(program, event)];
  const shown = isBare && cause === 'absent' ? written : workspace.relative(path);
  const writer = cause === 'absent' && workspace.host.kind(path) === undefined ? writerOf(program, path) : undefined;
  const clash = tried.map((one) => encodingClash(one, (other) => (workspace.host.kind(other) === 'file' ? 'the file’s name' : undefined))).find(Boolean);
  const message = template !== undefined ? `${shown} is not there yet; ${workspace.relative(template)} is its template.`
    : isInShutFolder(workspace.host, path) ? `${shown} ${IN_SHUT_FOLDER.problem}, so it is not checked.`
    : cause === 'installer' ? `${shown} is not there; ${whoBrings(program, path)}.`
    : writer !== undefined ? `${basename(path)} is not there; ${workspace.relative(writer)} writes a file of that name.`
    : clash !== undefined ? `There is no file ${shown}: ${clash}.`
    : workspace.host.kind(path) !== undefined ? `${shown} is ${workspace.host.kind(path) === 'folder' ? 'a folder, not a file' : 'no regular file'}.`
    : isBare ? notAlongPath(program, shown, event)
    : `There is no file ${shown}${isAbsolute(written) && !isElsewhere ? '' : whenStarted(program, route, file)}.`;
  return {
    location: pathLocation(program, event),
    message,
    severity: cause === 'installer' || writer !== undefined ? 'info' : isBare || isElsewhere || site.keyword.startsWith('include') ? 'warning' : 'error',
    related: [...chainOf(program, route), ...(supplier ? [{ location: locate(event.file, site), message: 'The include is here.' }] : [])],
    lacks: tried,
    // An empty file would pass for the real one: an installer takes its work for done, and git refuses to check out a submodule.
    fixes: () => (writer !== undefined || (cause === 'installer' && template === undefined) ? []
      : [...(cause === 'installer' ? [] : missingPathFixes(program, event, path)), ...createIncludedFile(program, event.file, event.site, path, template)]),
  };
}

function whoBrings({ workspace }: Program, path: string): string {
  if (isInAbsentSubmodule(workspace, path)) return 'its git submodule is not checked out';
  return workspace.isIgnoredByGit(path) ? 'git ignores it, so each installation brings its own' : 'the program may write it as it runs';
}

function notAlongPath(program: Program, shown: string, event: Missing): string {
  const { workspace } = program;
  const [only, ...others] = foldersWith(program, event);
  const folder = only !== undefined && others.length === 0 ? workspace.relative(only) : '';
  return `There is no ${shown} along the include path or beside this file (tried ${event.tried.slice(0, 4).map((one) => workspace.relative(one)).join(', ')}).${
    folder === '' ? '' : ` If the server has ${folder} on its include path, add that folder to the setting \`includePaths\`.`}`;
}

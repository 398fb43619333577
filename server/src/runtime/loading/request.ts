import { ancestors, basename, dirname, isAbsolute, resolve } from '../../host/paths.ts';
import { iniFor } from '../../workspace/php-ini.ts';
import { cloudScope, REQUEST_ARRAYS, writeVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import type { LoadedBy } from '../trace.ts';
import { join, oneOf } from '../values/choice.ts';
import { PhpArray, UNKNOWN } from '../values/value.ts';
import { fileAt, resolveInclude } from './resolve-include.ts';
import { addWildcard } from './wildcards.ts';

const NO_REQUEST = new PhpArray();
const WEB_FOLDER = /^(public|public_html|www|wwwroot|web|webroot|htdocs|httpdocs|html)$/;
const SCRIPT_FOLDER = /(^|\/)(bin|cli|scripts?|tools?|cron|tests?|build|maintenance)\//;

/** Sets up what PHP has before the first line of the run's file. */
export function prepareRequest(run: Run): void {
  const { store, state, workspace, project } = run;
  const { file } = run.frame;
  const folder = dirname(file);
  const webFolder = [...ancestors(folder)].find((above) => workspace.contains(above) && WEB_FOLDER.test(basename(above)));
  store.set(state.server.cell('DOCUMENT_ROOT'), project.settings.documentRoot ?? join(webFolder ?? project.root, UNKNOWN));
  const ini = iniFor(workspace, folder, run.machine.ini);
  const includePath = ini.find((settings) => settings.includePath !== undefined)?.includePath;
  if (includePath !== undefined) store.set(state.includePath, includePath.replace(/\$\{\w+\}/g, '*'));
  if (run.mode !== 'closed') return cloudScope(run);
  store.set(state.server.cell('SCRIPT_FILENAME'), file);
  store.set(state.workingDirectory, isCommandLineScript(run) ? oneOf([folder, project.root]) : folder);
  if (run.frame.facts.signs.shebang) for (const name of REQUEST_ARRAYS) writeVariable(run, name, NO_REQUEST);
  const prepending = ini.find((settings) => settings.autoPrependFile !== undefined);
  if (prepending?.autoPrependFile) runConfigured(run, prepending.autoPrependFile, prepending.folder, 'auto-prepend');
}

/** Runs what PHP runs after the last line of the run's file. */
export function finishRequest(run: Run): void {
  const appending = run.mode === 'closed'
    ? iniFor(run.workspace, dirname(run.frame.file), run.machine.ini).find((settings) => settings.autoAppendFile !== undefined)
    : undefined;
  if (!appending?.autoAppendFile) return;
  // PHP appends nothing after `exit`, but the file is no script of its own for that.
  if (!run.flow.alive) run.flow.distrust();
  run.flow.alive = true;
  runConfigured(run, appending.autoAppendFile, appending.folder, 'auto-append');
}

function isCommandLineScript({ frame, project, workspace }: Run): boolean {
  return frame.facts.signs.shebang || (project.manifest?.bin.includes(frame.file) ?? false) || SCRIPT_FOLDER.test(workspace.relative(frame.file));
}

function runConfigured(run: Run, written: string, iniFolder: string, by: LoadedBy): void {
  const resolution = resolveInclude(run, written);
  // An absolute path, or one from a variable, is the server's; the same file here is the one whose path it ends in.
  const tails = isAbsolute(written) || written.startsWith('${') ? written.split('/').map((_, index, all) => all.slice(index).join('/')).slice(1) : [written];
  const found = resolution.outcome === 'found' ? resolution : tails.map((tail) => fileAt(run, resolve(iniFolder, tail))).find(Boolean);
  if (!found) {
    addWildcard(run, '*');
    cloudScope(run);
  } else if (found.native) {
    found.native(run, run.locate({ start: 0, end: 0 }));
  } else if (found.file !== run.frame.file) {
    run.machine.load(run, found.file, { by });
  }
}

import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { engineFor, ROOT } from '../../support/engine.js';
import { inFolder } from '../../support/folders.js';
import { pagesOf } from './build.js';
import { render, without } from './text.js';

const SERVE = fileURLToPath(new URL('serve.php', import.meta.url));
/** PHP need not complain of what these report. */
const UNSEEN_BY_PHP = new Set(['scope-clobber', 'scope-trapped', 'unsafe-include', 'unguarded-autoloader']);
const USES = / extends \w+|return new \w+\(\);|.*echo.*/g;

/** Takes out each statement at which PHP complains, until every page works for every request, and then each that no run comes to. */
export async function mended(site) {
  const runs = await serve(site);
  const failing = runs.filter(({ failure }) => failure).map(({ reached }) => reached.at(-1));
  const reached = new Set(runs.flatMap((run) => run.reached));
  // PHP declares a function without coming to it.
  const idle = render(site).places.flatMap(({ block, index }, place) => (reached.has(place) || /^function/.test(block[index][0]) ? [] : place));
  return failing.length + idle.length > 0 ? mended(without(site, failing.length > 0 ? failing : idle)) : { site, runs };
}

/** The errors and warnings for a mended site. A file that never ran would be faulted for what it uses, so it keeps only its declarations. */
export function alarmsIn({ site, runs }) {
  const ran = new Set(runs.flatMap((run) => run.files));
  const files = Object.fromEntries(Object.entries(render(site).files).map(([file, text]) => [file, ran.has(file) ? text : text.replace(USES, '')]));
  const { engine } = engineFor(files);
  return Object.entries(files).flatMap(([file, text]) => engine.diagnose(`${ROOT}/${file}`)
    .filter(({ severity, code }) => (severity === 'error' || severity === 'warning') && !UNSEEN_BY_PHP.has(code))
    .map(({ code, message, location }) => ({ code, text: `${code} at ${file}:${text.slice(0, location.start).split('\n').length}. ${message}` })));
}

/** The smallest site, by leaving out a page or a statement at a time, that still has an alarm of that code. */
export async function shrunk(found, code) {
  const { site } = found;
  const pages = pagesOf(site).length > 1 ? pagesOf(site) : [];
  const isWrapper = ({ block, index }) => /^(if|try|\(function)/.test(block[index][0]);
  const candidates = [
    ...pages.map((page) => () => Object.fromEntries(Object.entries(site).filter(([file]) => file !== page))),
    ...render(site).places.flatMap((place, index) => (isWrapper(place) ? [false, true] : [false]).map((unwraps) => () => without(site, [index], { unwraps }))),
  ];
  for (const candidate of candidates) {
    const smaller = await mended(candidate());
    if (alarmsIn(smaller).some((alarm) => alarm.code === code)) return shrunk(smaller, code);
  }
  return found;
}

function serve(site) {
  return inFolder(render(site, { traced: true }).files, async (root) => {
    const settings = ['display_errors=0', 'log_errors=0', 'error_reporting=-1', 'include_path=.', 'extension=posix'].flatMap((setting) => ['-d', setting]);
    const { stdout } = await promisify(execFile)('php', ['-n', ...settings, SERVE, ...pagesOf(site)], { cwd: root, maxBuffer: 1 << 26 });
    return stdout.replaceAll('\\/', '/').replaceAll(`${root}/`, '').trim().split('\n').map((line) => JSON.parse(line));
  });
}

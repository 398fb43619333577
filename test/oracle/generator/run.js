import { execFile } from 'node:child_process';
import { engineFor, ROOT } from '../../support/engine.js';
import { inFolder } from '../../support/folders.js';
import { ENTRY_POINT } from './model.js';
import { render } from './render.js';

// The memory limit is what ends a cycle of includes.
const INI = ['display_errors=1', 'html_errors=0', 'error_reporting=-1', 'memory_limit=2M', 'include_path=.'];
const COMPLAINT = /(?:Fatal error|Parse error|Warning): (?:Uncaught Error: )?(.*) in (\S+?)(?: on line |:)(\d+)$/m;

/** PHP's first complaint, if any, and the sites of the statements that ran before it, in order. */
export function runInPhp(program) {
  const { files, sites } = render(program, { traced: true });
  return inFolder(files, async (root) => {
    const output = (await php(root)).replaceAll(`${root}/`, '');
    const complaint = output.match(COMPLAINT);
    const trace = [...output.slice(0, complaint?.index).matchAll(/@(\d+);/g)].map(([, id]) => sites[id]);
    return { sites, trace, failure: complaint && { message: complaint[1], file: complaint[2], line: Number(complaint[3]) } };
  });
}

/** The statements that ran, with what the probe told of those on a variable, and whether PHP found that variable undefined. */
export function traceVariablesInPhp(program) {
  const { files, sites } = render(program, { traced: true });
  return inFolder(files, async (root) => [...(await php(root)).matchAll(/@(\d+);(?:(\d+):(\d*):(\d);)?([^@]*)/g)]
    .map(([, id, depth, value, isGlobal, output]) => ({
      ...sites[id], depth: Number(depth), setBy: value ? sites[value] : undefined, isGlobal: isGlobal === '1', warns: output.includes('Undefined variable'),
    })));
}

/** Loadstone's errors and warnings, each with the statement that it is on. */
export function runInLoadstone(program) {
  const { files, sites } = render(program);
  const { engine } = engineFor(files);
  return Object.entries(files).flatMap(([file, text]) => engine.diagnose(`${ROOT}/${file}`)
    .filter(({ severity }) => severity === 'error' || severity === 'warning')
    .map(({ code, severity, message, location }) => {
      const line = text.slice(0, location.start).split('\n').length;
      return { code, severity, message, file, line, statement: sites.find((site) => site.file === file && site.line === line)?.statement };
    }));
}

function php(cwd) {
  const args = ['-n', ...INI.flatMap((setting) => ['-d', setting]), ENTRY_POINT];
  return new Promise((resolve, reject) => {
    execFile('php', args, { cwd, maxBuffer: 1 << 26, timeout: 30_000 }, (error, stdout) =>
      (error && !COMPLAINT.test(stdout) ? reject(error) : resolve(stdout)));
  });
}

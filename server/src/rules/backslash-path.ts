import { convertSeparators } from '../fixes/autoloaders.ts';
import { misspeltPathFixes } from '../fixes/wrong-paths.ts';
import type { Program } from '../program/program.ts';
import type { Misspelt } from '../runtime/trace.ts';
import { codeBefore } from '../workspace/wording.ts';
import { chainOf, includeAt, oncePerPlace, pathLocation } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { loaderFaultsIn } from './parts/loader-faults.ts';
import type { Finding, Rule } from './rule.ts';

/** In characters. */
const NEARBY = 400;
/** What follows the last one. A word in a sentence or in a path is none. */
const SYSTEM_TEST = /^.*(?:PHP_OS|php_uname|(?<![a-z] |\/)windows|windir|is_?win\b)(.*)$/is;

export const backslashPath: Rule = {
  code: 'backslash-path',
  severity: 'warning',
  summary: 'An include, or an autoloader’s path, works on Windows only.',
  explanation: `Only Windows takes a backslash for a folder separator; forward slashes work everywhere. An autoloader has this fault
when it puts a namespaced class name into the path as it is. A branch that is only for Windows is not reported.

Fixes: use forward slashes; in a loader, convert the name's separators.`,
  example: example(
    { 'lib/db.php': php('function connect() {}'), 'index.php': php("require __DIR__ . '\\lib\\db.php';") },
    { 'index.php': php("require __DIR__ . '/lib/db.php';") },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace([
    ...program.happenings.in(file, 'misspelt')
    .flatMap(({ event, route }) => finding(program, event).map((found) => ({ ...found, related: chainOf(program, route) }))),
    ...loaderFaultsIn(program, file).flatMap(({ event }) => (event.kind === 'misspelt' ? finding(program, event) : [])),
  ]),
};

function finding(program: Program, event: Misspelt): Finding[] {
  if (event.how !== 'backslash' || followsTestOfSystem(program, event)) return [];
  const { file, site, loading } = event;
  const target = program.workspace.relative(event.target);
  const keepsName = loading?.includes('\\') === true;
  return [{
    location: pathLocation(program, event),
    message: keepsName
      ? `The backslashes of \`${loading}\` stay in this path, so ${target} is found on Windows only.`
      : `This path has backslashes, so ${target} is found on Windows only.`,
    fixes: () => (keepsName ? convertSeparators(program, file, site) : misspeltPathFixes(program, event)),
  }];
}

/** Code that has just asked which system it runs on has its reason for a backslash. */
function followsTestOfSystem(program: Program, event: Misspelt): boolean {
  const code = codeBefore(program.workspace, { file: event.file, start: includeAt(program, event).start }, NEARBY);
  const between = SYSTEM_TEST.exec(code)?.[1];
  // The test no longer holds once its block or its one statement has ended, unless a further branch follows.
  return between !== undefined && !/\}\s*(?!\s|else)|^[^{]*;\s*(?!\s|else|if)/.test(between);
}

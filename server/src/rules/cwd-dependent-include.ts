import { anchorOnDir } from '../fixes/includes.ts';
import { chainOf, oncePerPlace, pathLocation, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const cwdDependentInclude: Rule = {
  code: 'cwd-dependent-include',
  severity: 'warning',
  summary: 'A relative path is right from its own file’s folder, and wrong from an entry point’s.',
  explanation: `PHP counts a path that starts with \`./\` or \`../\` from the working directory, which is the entry point's folder, and
not from the file that holds the include.

It is a hint while every known entry point happens to work.

Fix: anchor the path on \`__DIR__\`, unless its variable or constant is absolute in another run.`,
  example: example(
    { 'index.php': php("require __DIR__ . '/lib/model.php';"), 'lib/model.php': php("require '../conf/db.php';"), 'conf/db.php': php('$host = null;') },
    { 'lib/model.php': php("require __DIR__ . '/../conf/db.php';") },
  ),
  checks: 'php',
  check(file, program) {
    const all = program.happenings.in(file, 'relative');
    const failing = all.filter(({ event }) => event.failsFrom !== undefined);
    const working = all.filter(({ route }) => route.walk.start.file !== file);
    return oncePerPlace([...failing, ...working].map(({ event, route }) => ({
      location: pathLocation(program, event),
      message: event.failsFrom === undefined
        ? `${event.written} is found only while the working directory is this file’s folder.`
        : `${event.written} counts from the working directory, not from this file, and leads nowhere${whenStarted(program, route, file)}.`,
      severity: event.failsFrom === undefined ? 'hint' : 'warning',
      related: chainOf(program, route),
      fixes: () => anchorOnDir(program, file, event.site, event.target),
    })));
  },
};

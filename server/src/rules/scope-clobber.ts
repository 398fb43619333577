import { renameScratch, restoreAfterInclude, wrapInClosure } from '../fixes/scope-scratch.ts';
import { clobbersIn } from '../program/variables/clobbers.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { exactly, includesAlong, placeName, where, withoutRepeats } from './parts/variables.ts';
import type { Rule } from './rule.ts';

export const scopeClobber: Rule = {
  code: 'scope-clobber',
  severity: 'warning',
  summary: 'An included file’s scratch or loop variable overwrites one that the includer reads afterwards.',
  explanation: `An included file shares the variables of the line that includes it, at any depth. A \`foreach\` in a template can so end its
includer's loop, or replace a parameter.

The rule is silent where the overwriting is meant: the included file only assigns the variable, as settings do that override
defaults; it looks at the old value first; or the includer's value is a placeholder, which is \`null\` or empty. Apart from loop
variables, it is also silent where other code relies on the included file's value, where both files work out the same value, where the read
takes a key that the overwriting file has and an earlier include has not, and
where the assignment stands under an unknown condition. Nor does a value count that is set in a branch which then redirects or exits,
or a read that is for another value of a variable than the include is, as in two cases of \`switch ($action)\`.

Fixes: keep the included file's variable to itself, by a closure or by another name.`,
  example: example(
    {
      'menu.php': php("foreach (['home', 'shop'] as $page) {", '    echo $page;', '}'),
      'index.php': php("$page = 'about';", "include __DIR__ . '/menu.php';", 'echo $page;'),
    },
    { 'menu.php': php('(static function () {', "    foreach (['home', 'shop'] as $page) {", '        echo $page;', '    }', '})();') },
  ),
  checks: 'php',
  *check(file, program) {
    for (const { event: { name, overwrite, ...event }, route } of clobbersIn(program, file)) {
      const { include, by, through } = overwrite;
      const [set, read] = [exactly(program, overwrite.set, name), exactly(program, event.read, name)];
      yield {
        location: locate(file, includeAt(program, include)),
        message: `\`$${name}\` is set ${where(program, set, file)}, overwritten by ${placeName(program, by)}, and read ${where(program, read, file)}.`,
        related: withoutRepeats([
          { location: set, message: 'It is set here.' },
          { location: by, message: 'It is overwritten here.' },
          { location: read, message: 'It is read here.' },
          ...chainOf(program, route),
          ...includesAlong(through.slice(1)),
        ]),
        fixes: () => [
          ...wrapInClosure(program, by.file, name),
          ...renameScratch(program, by.file, name),
          ...restoreAfterInclude(program, include.file, include.site, name),
        ],
      };
    }
  },
};

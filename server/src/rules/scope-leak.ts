import { unsetAfterUse, wrapInClosure } from '../fixes/scope-scratch.ts';
import { inheritorOf, leaksOf } from '../program/variables/leaks.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { placeName, withoutRepeats } from './parts/variables.ts';
import type { Rule } from './rule.ts';

export const scopeLeak: Rule = {
  code: 'scope-leak',
  severity: 'info',
  summary: 'An included file leaves behind a variable that it used as scratch and that no other code reads.',
  explanation: `An included file has no scope of its own: what it assigns stays in the scope of the line that includes it, where it can
overwrite a variable or be taken for one.

*Scratch* is a variable that the file assigns and then uses for its own work: a loop variable, an argument, output. One that is only
assigned, or only feeds other assignments, is a setting, and is not reported. Nor is one that another file reads, that a function
names in \`global\` or \`$GLOBALS\`, or whose scope ends with the function that includes the file. A page that sets the application up
itself leaks nothing to the script that hands the request over to it, and a file that leaves more than six variables is taken for
the body of a page, which has the scope to itself.

Fixes: wrap the code in a closure; \`unset\` the variable.`,
  example: example(
    { 'common.php': php("$dir = __DIR__ . '/lib';", 'set_include_path($dir);'), 'index.php': php("require __DIR__ . '/common.php';", "echo 'Hello';") },
    { 'common.php': php('(static function () {', "    $dir = __DIR__ . '/lib';", '    set_include_path($dir);', '})();') },
  ),
  checks: 'php',
  *check(file, program) {
    const leaks = leaksOf(program, file);
    const site = leaks.length > 0 ? inheritorOf(program, file) : undefined;
    if (!site) return;
    const include = locate(site.file, includeAt(program, site).path);
    const load = program.happenings.in(file, 'loaded').find(({ event: { at } }) => at?.file === include.file && at.start === include.start);
    const related = withoutRepeats([...(load ? chainOf(program, load.route) : []), { location: include, message: 'The file is included here.' }]);
    for (const { name, ...span } of leaks) {
      yield {
        location: locate(file, span),
        message: `\`$${name}\` is scratch that no other code reads, but it stays set after the include at ${placeName(program, include)}.`,
        related,
        fixes: () => [...wrapInClosure(program, file, name), ...unsetAfterUse(program, file, name)],
      };
    }
  },
};

import { useOnce } from '../fixes/includes.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, oncePerPlace } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { surestFirst, whereReached } from './parts/extensions.ts';
import type { Rule } from './rule.ts';

export const includeCycle: Rule = {
  code: 'include-cycle',
  severity: 'error',
  summary: 'Plain includes form a loop that nothing breaks.',
  explanation: `The files include each other until PHP runs out of memory. A loop that a condition, a \`return\` or an \`_once\` can
end is fine. It is a warning behind a check for a class or function that only an extension could bring.

Fix: use \`_once\`.`,
  example: example(
    { 'index.php': php("require __DIR__ . '/a.php';"), 'a.php': php("require __DIR__ . '/b.php';"), 'b.php': php("require __DIR__ . '/a.php';") },
    { 'b.php': php("require_once __DIR__ . '/a.php';") },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace(surestFirst(program.happenings.in(file, 'cycle')).map(({ event, route }) => whereReached(event, {
    location: locate(file, includeAt(program, event)),
    message: `${program.workspace.relative(event.target)} is still running when this includes it again, and nothing ends the loop.`,
    related: [...new Map(chainOf(program, route).map((step) => [step.message, step])).values()],
    fixes: () => useOnce(program, file, event.site),
  }))),
};

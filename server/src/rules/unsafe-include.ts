import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, oncePerPlace } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const unsafeInclude: Rule = {
  code: 'unsafe-include',
  severity: 'warning',
  summary: 'Request data reaches an include path with no check on the way.',
  explanation: `A visitor who controls part of the path can run any PHP file on the server, with \`../\`. The rule follows \`$_GET\`,
\`$_POST\`, \`$_REQUEST\`, \`$_COOKIE\`, an unfiltered \`filter_input\` and the URL in \`$_SERVER\` through variables, calls, string functions,
\`extract\`, and defaults that are joined to them by \`array_merge\` or \`+\`.

Any comparison, lookup or test of the value counts as a check, also in \`$_REQUEST\` or in a loop over the whole array; Loadstone does not judge whether the check is a good one.
Choosing from a fixed list is.`,
  example: example(
    { 'pages/home.php': php("echo 'Home';"), 'index.php': php("$page = $_GET['page'] ?? 'home';", 'require __DIR__ . "/pages/$page.php";') },
    { 'index.php': php("$page = $_GET['page'] ?? 'home';", "if (!in_array($page, ['home'], true)) exit;", 'require __DIR__ . "/pages/$page.php";') },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace(program.happenings.in(file, 'unsafe').map(({ event, route }) => ({
    location: locate(file, includeAt(program, event)),
    message: `\`${event.input}\` reaches this path unchecked, so a visitor chooses which file runs.`,
    related: chainOf(program, route),
  }))),
};

import { example, php } from './parts/examples.ts';
import { undeclaredNames } from './parts/undeclared.ts';
import type { Rule } from './rule.ts';

export const unresolvedFunction: Rule = {
  code: 'unresolved-function',
  severity: 'error',
  summary: 'Nothing declares the function.',
  explanation: `Neither the project's PHP versions, a common extension, the workspace nor a package declares the function, in the
current namespace or the global one.

It is silent behind \`function_exists\` and its kin, also where a variable, a constant or a property keeps their result or the workspace's own
function wraps them, in hosted code, and for names in the \`externalSymbols\` setting.

Fixes: \`use function\`; take the nearest spelling.`,
  example: example(
    { 'index.php': php('function format_price($n) { return "$n EUR"; }', 'echo format_prize(3);') },
    { 'index.php': php('function format_price($n) { return "$n EUR"; }', 'echo format_price(3);') },
  ),
  checks: 'php',
  early: true,
  check: (file, program) => undeclaredNames(file, program, 'function'),
};

import { parenthesizeInclude } from '../fixes/includes.ts';
import { locate } from '../workspace/location.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const includePrecedence: Rule = {
  code: 'include-precedence',
  severity: 'error',
  summary: 'The operator after an include becomes part of its path.',
  explanation: `\`include\` and \`require\` are no functions: they take all of the expression that follows. \`require('a.php') or die()\`
and \`include('a.php') == true\` therefore include the file named \`1\`.

Fix: put parentheses around the include.`,
  example: example(
    { 'db.php': php('return true;'), 'index.php': php("require('db.php') or die('no database');") },
    { 'index.php': php("(require 'db.php') or die('no database');") },
  ),
  checks: 'php',
  early: true,
  check: (file, program) => program.workspace.facts(file).includes.flatMap((site, index) => (site.intendedPath ? [{
    location: locate(file, site),
    message: `\`${site.keyword}\` takes the whole expression as its path, so PHP includes the operator’s result and not the file.`,
    fixes: () => parenthesizeInclude(program, file, index),
  }] : [])),
};

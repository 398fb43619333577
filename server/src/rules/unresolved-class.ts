import { example, php, SHOP_MANIFEST } from './parts/examples.ts';
import { undeclaredNames } from './parts/undeclared.ts';
import type { Rule } from './rule.ts';

export const unresolvedClass: Rule = {
  code: 'unresolved-class',
  severity: 'error',
  summary: 'Nothing declares the class.',
  explanation: `Neither PHP, a common extension, the workspace, a package nor an alias declares the name, and no loader could make it up.
A name that is one letter off one of the workspace's own is reported even if a loader might make an alias of it.
Unlike functions and constants, a class name does not fall back to the global namespace.

It is a warning where the use loads nothing (a type, \`catch\`, \`instanceof\`, an attribute, \`::class\`) and a hint on an import
or a test's \`::class\`.
It is silent behind \`class_exists\` and its kin, also where a variable, a constant or a property keeps their result or the workspace's own
function wraps them, in hosted code, for an attribute of a later PHP or of PhpStorm, for a test double whose name a library is handed, for a class
of a git submodule that is not checked out, for one whose file git would ignore, and for names in the \`externalSymbols\` setting.

Fixes: import a class of that short name; take the nearest spelling; create the class at its mapped path.`,
  example: example(
    {
      'composer.json': SHOP_MANIFEST,
      'src/Model/User.php': php('namespace Shop\\Model;', 'class User {}'),
      'src/Login.php': php('namespace Shop;', 'class Login { function user() { return new User(); } }'),
    },
    { 'src/Login.php': php('namespace Shop;', 'use Shop\\Model\\User;', 'class Login { function user() { return new User(); } }') },
  ),
  checks: 'php',
  early: true,
  check: (file, program) => undeclaredNames(file, program, 'class'),
};

import { dirname } from '../host/paths.ts';
import { matchPathFixes } from '../fixes/match-path.ts';
import { namespaceOf } from '../php/names.ts';
import { locate } from '../workspace/location.ts';
import { whereItLooks } from './parts/evidence.ts';
import { example, php, SHOP_MANIFEST } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const namespaceMismatch: Rule = {
  code: 'namespace-mismatch',
  severity: 'error',
  summary: 'The class’s name does not lead to its file, so the autoloader cannot find it.',
  explanation: `A PSR-4, PSR-0, framework or hand-written rule turns a class name into a path. This file is under such a rule, and
none of its classes has a name that leads to it. Letter case counts, as it does on Linux.

It is a warning if nothing refers to the class, or if code asks for it in the letter case of its path. It is silent where something else loads the file (a class map, \`files\`, an
include, a test runner, a migration runner), for a file that is named after a version or a date, and under a loader that makes classes up. A hand-written rule does not govern a second copy of a class, a folder that has a class in common with
its neighbour in which the loader looks, or an unused part of a bundled library. No rule governs the global classes of a folder where most classes, and at least ten, are global and included by name.

Fixes: **Fix namespace to match path**, which updates every reference; move the file to match the name; add a rule for the
folder. Where only the short name or letter case differs, renaming the file or folder comes first.`,
  example: example(
    { 'composer.json': SHOP_MANIFEST, 'src/Billing/Invoice.php': php('namespace Shop\\Invoices;', 'class Invoice {}') },
    { 'src/Billing/Invoice.php': php('namespace Shop\\Billing;', 'class Invoice {}') },
  ),
  checks: 'php',
  early: true,
  *check(file, program) {
    const misplaced = program.placement.misplaced(file);
    if (!misplaced) return;
    const { workspace, names } = program;
    const { declared, rule } = misplaced;
    const { name, start } = declared.declaration;
    const path = rule.pathFor(name);
    const expected = rule.nameFor(file, name);
    const statement = workspace.facts(file).namespaces.find(({ name: written, body }) => written !== '' && start >= body.start && start <= body.end);
    const isNamespaceWrong = expected === undefined ? path === undefined || dirname(path) !== dirname(file) : namespaceOf(expected) !== namespaceOf(name);
    const cause = path === undefined
      ? (rule.isEntry ? `${rule.label} has no entry for it` : `its name is not under the prefix of ${rule.label}`)
      : whereItLooks(program, { loader: rule.label, path, outcome: 'missing' });
    const isUsed = names.isReferenced(name) || (expected !== undefined && names.isReferenced(expected));
    // A bundled library's adapter for another framework is not meant for the library's own loader.
    if (!isUsed && rule.isInferred && program.hosting.isSpare(file)) return;
    yield {
      location: locate(file, statement && isNamespaceWrong ? statement : declared.declaration),
      message: `\`${name}\` cannot be autoloaded from this file: ${cause}.${expected === undefined ? '' : ` This path calls for \`${expected}\`.`}`,
      severity: isUsed && program.placement.spellingThatLoads(declared) === undefined ? 'error' : 'warning',
      related: rule.source ? [{ location: rule.source, message: 'The rule is here.' }] : [],
      fixes: () => matchPathFixes(program, declared, rule),
    };
  },
};

import { respellName } from '../fixes/names.ts';
import { misspeltPathFixes } from '../fixes/wrong-paths.ts';
import { isLoadingUse } from '../php/names.ts';
import { followsClass } from '../program/earlier-uses.ts';
import { usesByName } from '../program/file-tables.ts';
import type { Program } from '../program/program.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, oncePerPlace, pathLocation } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { isRespeltBelow } from './parts/fallbacks.ts';
import type { Finding, Rule } from './rule.ts';

export const caseMismatch: Rule = {
  code: 'case-mismatch',
  severity: 'warning',
  summary: 'A class name or an include path works only where file names ignore letter case.',
  explanation: `macOS and Windows find the file; Linux does not. PHP itself ignores letter case in class names, so a miscased name
also works once the class happens to be loaded. The rule is silent where no autoloader is asked, as where the same function has surely
used the right spelling before or its class extends that one, and for a path that is tested first, if the same function goes on to try the file's real spelling.

Fix: respell it.`,
  example: example(
    { 'lib/db.php': php('function connect() {}'), 'index.php': php("require __DIR__ . '/Lib/DB.php';") },
    { 'index.php': php("require __DIR__ . '/lib/db.php';") },
  ),
  checks: 'php',
  *check(file, program) {
    for (const { reference, verdict } of program.names.usedIn(file)) {
      if (verdict.is !== 'miscased' || !isLoadingUse(reference.use)) continue;
      if (usesByName(program.workspace.facts(file)).has(verdict.name) && followsClass(program.workspace, file, reference, verdict.name)) continue;
      yield {
        location: locate(file, reference),
        message: `The autoloader finds this class as \`${verdict.name}\`, but not as \`${reference.name}\` where file names keep their letter case.`,
        related: [{ location: { file: verdict.file, start: 0, end: 0 }, message: 'It is declared in this file.' }],
        fixes: () => respellName(program, file, reference, verdict.name),
      };
    }
    yield* oncePerPlace(miscasedPaths(file, program));
  },
};

function* miscasedPaths(file: string, program: Program): Generator<Finding> {
  for (const { event, route } of program.happenings.in(file, 'misspelt')) {
    if (event.how !== 'case' || isRespeltBelow(program, event)) continue;
    yield {
      location: pathLocation(program, event),
      message: `The file is ${program.workspace.relative(event.target)}, so ${program.workspace.relative(event.written)} is found only where file names ignore letter case.`,
      related: chainOf(program, route),
      fixes: () => misspeltPathFixes(program, event),
    };
  }
}

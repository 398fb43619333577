import { useOnce } from '../fixes/includes.ts';
import type { Program } from '../program/program.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, oncePerPlace, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import type { Finding, Rule } from './rule.ts';

export const repeatedInclude: Rule = {
  code: 'repeated-include',
  severity: 'error',
  summary: 'A file with unguarded declarations runs twice.',
  explanation: `Two includes, a loop, a function that is called twice, or Composer's \`files\` run the file again, and PHP stops with
“Cannot redeclare”. An early \`return\` does not help: top-level functions are declared before a file's first statement runs.

It is a warning where only constants are defined again. A template without declarations may run any number of times.

Fix: use \`_once\`, below Composer's autoloader if that loads the file too.`,
  example: example(
    { 'lib.php': php('function helper() {}'), 'index.php': php("require __DIR__ . '/lib.php';", "require __DIR__ . '/lib.php';") },
    { 'index.php': php("require __DIR__ . '/lib.php';", "require_once __DIR__ . '/lib.php';") },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace(repeats(file, program)),
};

function* repeats(file: string, program: Program): Generator<Finding> {
  const { workspace, happenings, survey } = program;
  const inCycles = happenings.all('cycle').map(({ event }) => event.target);
  const fatalFirst = happenings.in(file, 'repeated').toSorted((a, b) => Number(a.event.declaration?.kind === 'constant') - Number(b.event.declaration?.kind === 'constant'));
  for (const { event, route } of fatalFirst) {
    const { target, declaration, other, byComposer } = event;
    if (!declaration || inCycles.some((start) => survey.graph.leadingTo(target).has(start))) continue;
    const site = includeAt(program, event);
    const isItself = other?.file === file && other.start === site.path.start;
    const cause = byComposer ? 'is in Composer’s `files` too' : isItself ? 'is included here more than once' : 'has run already';
    const autoloaders = program.composers.loading(file).flatMap(({ autoloadFile }) => program.includers(autoloadFile));
    yield {
      location: locate(file, site),
      message: `${workspace.relative(target)} ${cause}${whenStarted(program, route, file)}, so \`${declaration.name}\` is declared twice.`,
      severity: declaration.kind === 'constant' ? 'warning' : 'error',
      related: [
        { location: locate(target, declaration), message: 'The declaration is here.' },
        ...(other && !isItself ? [{ location: other, message: 'The file is loaded here too.' }] : []),
        ...chainOf(program, route).filter(({ location }) => location.file !== file || location.start !== site.path.start),
      ],
      fixes: () => useOnce(program, file, event.site, byComposer ? autoloaders.find((include) => include.file === file)?.site : undefined),
    };
  }
}

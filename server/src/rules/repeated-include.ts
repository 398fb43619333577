import type { Fix } from '../fixes/edit.ts';
import { includeAutoloader, useOnce } from '../fixes/includes.ts';
import { guardTemplate } from '../fixes/run-again.ts';
import { followsFromCycle } from '../program/cycles.ts';
import type { Program } from '../program/program.ts';
import type { Site } from '../runtime/trace.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, oncePerPlace, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { surestFirst, whereReached } from './parts/extensions.ts';
import { isBelowSilencedInclude, isSilenced } from './parts/silenced.ts';
import { isForStandaloneRun } from './parts/standalone.ts';
import type { Finding, Rule } from './rule.ts';

export const repeatedInclude: Rule = {
  code: 'repeated-include',
  severity: 'error',
  summary: 'A file with unguarded declarations runs twice.',
  explanation: `Two includes, a loop, a function that is called twice, or Composer's \`files\` run the file again, and PHP stops with
“Cannot redeclare”. An early \`return\` does not help: top-level functions are declared before a file's first statement runs.

It is a warning where only constants are defined again, and behind a check for a class or function that only an extension could bring.
A template without declarations may run any number of times, and so may \`@define\`, or constants below \`@include\`.
It is silent behind \`!isset\` of a variable that the includer has set.

Fix: use \`_once\`, below Composer's autoloader if that loads the file too. A template that has to print each time gets its declarations guarded instead.`,
  example: example(
    { 'lib.php': php('function helper() {}'), 'index.php': php("require __DIR__ . '/lib.php';", "require __DIR__ . '/lib.php';") },
    { 'index.php': php("require __DIR__ . '/lib.php';", "require_once __DIR__ . '/lib.php';") },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace(repeats(file, program)),
};

function* repeats(file: string, program: Program): Generator<Finding> {
  const { workspace, happenings } = program;
  const fatalFirst = surestFirst(happenings.in(file, 'repeated'))
    .toSorted((a, b) => Number(a.event.declaration?.kind === 'constant') - Number(b.event.declaration?.kind === 'constant'));
  for (const { event, route } of fatalFirst) {
    const { target, declaration, other, byComposer } = event;
    if (!declaration || isSilenced(program, target, declaration) || followsFromCycle(program, event, route)) continue;
    const site = includeAt(program, event);
    const isQuiet = (declaration.kind === 'constant' && site.silenced && !byComposer) || isBelowSilencedInclude(program, file, declaration);
    if (isQuiet || isForStandaloneRun(program, event, route)) continue;
    const isItself = other?.file === file && other.start === site.path.start;
    const cause = byComposer ? 'is in Composer’s `files` too' : isItself ? 'is included here more than once' : 'has run already';
    yield whereReached(event, {
      location: locate(file, site),
      message: `${workspace.relative(target)} ${cause}${whenStarted(program, route, file)}, so \`${declaration.name}\` is declared twice.`,
      severity: declaration.kind === 'constant' ? 'warning' : 'error',
      related: [
        { location: locate(target, declaration), message: 'The declaration is here.' },
        ...(other && !isItself ? [{ location: other, message: 'The file is loaded here too.' }] : []),
        ...chainOf(program, route).filter(({ location }) => location.file !== file || location.start !== site.path.start),
      ],
      fixes: () => (byComposer ? againstComposer(program, event) : [...isItself ? guardTemplate(program, target) : [], ...useOnce(program, file, event.site)]),
    });
  }
}

/** `_once` helps only below the autoloader, which this file may include through another, or not at all. */
function againstComposer(program: Program, { file, site }: Site): Fix[] {
  const { graph } = program.survey;
  const autoloadFile = program.composers.loading(file).map((composer) => composer.autoloadFile).find((path) => graph.isIncluded(path));
  if (autoloadFile === undefined) return useOnce(program, file, site);
  const leading = graph.leadingTo(autoloadFile);
  const below = program.workspace.facts(file).includes.findIndex((_, other) => (
    program.includeTargets(file, other).some((target) => target === autoloadFile || leading.has(target))));
  return [...below < 0 ? [] : useOnce(program, file, site, below), ...includeAutoloader(program, file, site, autoloadFile)];
}

import type { Fix } from '../fixes/edit.ts';
import { addRequire, moveCodeBefore, moveIncludeBefore } from '../fixes/loading.ts';
import type { Absence } from '../program/absences.ts';
import type { Program } from '../program/program.ts';
import { filesOf } from '../program/traces.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const usedBeforeLoad: Rule = {
  code: 'used-before-load',
  severity: 'error',
  summary: 'The name does get loaded, but only after this line has run.',
  explanation: `PHP runs includes in order. A file's top-level functions, and its classes that need no interface, trait or missing
parent, exist from its first line; all else exists only once its statement has run. The rule covers a child class before its
parent, a constant before its \`define\`, and a class before its autoloader is registered.

Fixes: move the include, the declaration or the autoloader up; add an include.`,
  example: example(
    { 'greet.php': php('function greet() {}'), 'index.php': php('greet();', "require __DIR__ . '/greet.php';") },
    { 'index.php': php("require __DIR__ . '/greet.php';", 'greet();') },
  ),
  checks: 'php',
  *check(file, program) {
    const { workspace } = program;
    for (const absence of program.absencesIn(file)) {
      const { reference, declaration, provider, loader, route, event, isLate } = absence;
      if (!isLate) continue;
      const cause = loader ? `${loader.composer ? 'Composer’s autoloader' : loader.label} is registered`
        : provider === file ? 'its declaration has run' : `${workspace.relative(provider)} is included`;
      const includes = program.includers(provider).filter((site) => filesOf(route.walk).has(site.file)).slice(0, 1);
      yield {
        location: locate(file, reference),
        message: `\`${reference.fallback ?? reference.name}\` is used here before ${cause}${whenStarted(program, route, file)}.`,
        related: [
          ...(declaration ? [{ location: declaration, message: 'It is declared here.' }] : []),
          ...chainOf(program, route),
          ...event.calls.toReversed().map((location) => ({ location, message: 'This call leads there.' })),
          ...includes.map((site) => ({ location: locate(site.file, includeAt(program, site)), message: 'This include comes too late.' })),
          ...(loader?.site && !loader.composer ? [{ location: loader.site, message: 'The autoloader is registered here.' }] : []),
        ],
        fixes: () => fixesFor(program, file, absence),
      };
    }
  },
};

/** The late include, declaration or loader moves above the step of the route that stands in the same file. */
function fixesFor(program: Program, file: string, { reference, declaration, provider, loader, route, event }: Absence): Fix[] {
  const steps = [...chainOf(program, route).map(({ location }) => location), event.calls.at(-1) ?? locate(file, reference)];
  const moves = program.includers(provider).flatMap((late) => {
    const step = steps.find((location) => location.file === late.file && location.start < includeAt(program, late).start);
    return step ? moveIncludeBefore(program, late.file, late.site, step.start) : [];
  });
  const late = loader ? loader.site : declaration;
  const step = late && !loader?.composer ? steps.find((location) => location.file === late.file && location.start < late.start) : undefined;
  if (late && step) moves.unshift(...moveCodeBefore(program, late.file, loader ? 'autoloader' : 'declaration', late, step.start));
  // Including a file that is running, or whose loader waits for a call, brings nothing.
  const isInFunction = loader?.site && !loader.composer && program.workspace.facts(loader.site.file).functions[0]?.registersLoader === false;
  const target = step || isInFunction ? declaration?.file : provider;
  const canAdd = target !== undefined && !steps.some((location) => location.file === target);
  return [...moves.slice(0, 1), ...(canAdd ? addRequire(program, file, reference, target) : [])];
}

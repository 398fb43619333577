import type { Span } from '../php/facts.ts';
import type { Program } from '../program/program.ts';
import { locate } from '../workspace/location.ts';
import { example, php, SHOP_MANIFEST } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const sideEffectOnLoad: Rule = {
  code: 'side-effect-on-load',
  severity: 'hint',
  summary: 'An autoloaded file runs statements at its top level.',
  explanation: `They run whenever some code first happens to need the class, or never. PSR-1 asks that a file either declare things
or do things. Guards, aliases, deprecation notices and includes of other classes are not counted.`,
  example: example(
    { 'composer.json': SHOP_MANIFEST, 'src/Clock.php': php('namespace Shop;', "date_default_timezone_set('UTC');", 'class Clock {}') },
    { 'src/Clock.php': php('namespace Shop;', 'class Clock {}') },
  ),
  checks: 'php',
  early: true,
  *check(file, program) {
    const firstSideEffect = firstEffectIn(program, file);
    const name = firstSideEffect && program.placement.autoloadedClassIn(file);
    if (!firstSideEffect || name === undefined || program.survey.isStart(file)) return;
    yield { location: locate(file, firstSideEffect), message: `This runs whenever \`${name}\` first happens to be autoloaded.` };
  },
};

function firstEffectIn(program: Program, file: string): Span | undefined {
  const { workspace } = program;
  const { signs: { firstSideEffect }, includes } = workspace.facts(file);
  const hasNoClass = (target: string): boolean => workspace.isOwn(target) && !workspace.facts(target).declarations.some(({ kind }) => kind === 'class');
  return includes.find(({ within, guards, start }, site) => (
    within === 0 && !guards && start < (firstSideEffect?.start ?? Infinity) && program.includeTargets(file, site).some(hasNoClass))) ?? firstSideEffect;
}

import { locate } from '../workspace/location.ts';
import { example, php, SHOP_MANIFEST } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const sideEffectOnLoad: Rule = {
  code: 'side-effect-on-load',
  severity: 'hint',
  summary: 'An autoloaded file runs statements at its top level.',
  explanation: `They run whenever some code first happens to need the class, or never. PSR-1 asks that a file either declare things
or do things. Includes, guards, aliases and deprecation notices are not counted.`,
  example: example(
    { 'composer.json': SHOP_MANIFEST, 'src/Clock.php': php('namespace Shop;', "date_default_timezone_set('UTC');", 'class Clock {}') },
    { 'src/Clock.php': php('namespace Shop;', 'class Clock {}') },
  ),
  checks: 'php',
  early: true,
  *check(file, program) {
    const { firstSideEffect } = program.workspace.facts(file).signs;
    const name = firstSideEffect && program.placement.autoloadedClassIn(file);
    if (!firstSideEffect || name === undefined || program.survey.isStart(file)) return;
    yield { location: locate(file, firstSideEffect), message: `This runs whenever \`${name}\` first happens to be autoloaded.` };
  },
};

import { dropOnce } from '../fixes/run-again.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, oncePerPlace, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

const settingWith = (keyword: string): string => php(
  'function setting($key) {', `    $all = ${keyword} __DIR__ . '/settings.php';`, '    return $all[$key];', '}', "echo setting('a'), setting('b');",
);

export const includeOnceValue: Rule = {
  code: 'include-once-value',
  severity: 'warning',
  summary: 'The value of an `_once` include is used, and the file may be loaded already.',
  explanation: `The second time, \`require_once\` and \`include_once\` give \`true\` and not what the file returns.
Two includes in one file that each stand under a condition are taken for alternatives.

Fix: drop \`_once\`.`,
  example: example({ 'settings.php': php("return ['a' => 1, 'b' => 2];"), 'index.php': settingWith('require_once') }, { 'index.php': settingWith('require') }),
  checks: 'php',
  check: (file, program) => oncePerPlace(program.happenings.in(file, 'once-value').flatMap(({ event, route }) => {
    const site = includeAt(program, event);
    const isAutoloader = program.composers.forAutoloadFile(event.target) !== undefined;
    return isAutoloader || program.workspace.facts(event.target).signs.returnsValue ? [{
      location: locate(file, site),
      message: `${program.workspace.relative(event.target)} may be loaded already${whenStarted(program, route, file)}, and then \`${site.keyword}\` gives \`true\` instead of its value.`,
      related: chainOf(program, route),
      fixes: () => dropOnce(program, file, event.site),
    }] : [];
  })),
};

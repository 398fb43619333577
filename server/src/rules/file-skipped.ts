import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

export const fileSkipped: Rule = {
  code: 'file-skipped',
  severity: 'info',
  summary: 'The file is past one of Loadstone’s limits, or cannot be read.',
  explanation: `The file is not checked, and what it might declare or include is unknown. The other files are checked as usual.
The manual's page on limits has the figures.`,
  example: example({ 'deep.php': php(`return ${'['.repeat(5000)}${']'.repeat(5000)};`) }, { 'deep.php': php('return [[]];') }),
  checks: 'php',
  early: true,
  *check(file, { workspace }) {
    const { skipped } = workspace.facts(file);
    if (skipped !== undefined) yield { location: { file, start: 0, end: 0 }, message: `The file ${skipped}, so it is not checked.` };
  },
};

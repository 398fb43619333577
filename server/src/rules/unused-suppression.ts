import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

/** It has no check of its own: only after all other rules have run is it known which comments silenced nothing. */
export const unusedSuppression: Omit<Rule, 'check' | 'checks'> = {
  code: 'unused-suppression',
  severity: 'hint',
  summary: 'A `@loadstone-ignore` comment silences nothing.',
  explanation: `The fault is gone, or the comment names another code than the one reported.

Fix: remove it.`,
  example: example({ 'index.php': php('// @loadstone-ignore unresolved-class', 'new ArrayObject();') }, { 'index.php': php('new ArrayObject();') }),
};

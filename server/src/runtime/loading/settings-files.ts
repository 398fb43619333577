import type { Expression, Statement } from '../../php/load-program.ts';
import { stops } from '../../php/notes/checks.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { programOf } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Location } from '../../workspace/location.ts';
import type { Run } from '../run.ts';

export const SETTINGS_FILE = /(conf(ig)?|settings?|secrets?|local|env|credentials?|param(eter)?s?)[^/]*$/i;

/**
 * The script ends if this test finds no settings file, as it does to send a visitor to the installer. So each installation has the file, and
 * to take the test for false would hide all that follows it.
 */
export function demandsSettings({ frame: { facts, function: code } }: Run, path: string, test: Location): boolean {
  if (!SETTINGS_FILE.test(path)) return false;
  const ends = (statements: readonly Statement[]): boolean => statements.some((one) => one.op === 'expression' && stops(one.value));
  let demands = false;
  visitProgram(programOf(facts, code ? Math.max(0, facts.functions.indexOf(code)) : 0), (node) => {
    const outcome = node.op === 'if' ? outcomeWithout(test, node.test) : node.op === 'or' || node.op === 'and' ? outcomeWithout(test, node.left) : undefined;
    if (outcome === undefined) return;
    if (node.op === 'if') demands ||= ends(outcome ? node.then : node.otherwise);
    else if (node.op === 'or' || node.op === 'and') demands ||= outcome === (node.op === 'and') && stops(node.right);
  });
  return demands;
}

/** How a condition comes out if the call in it gives false, where that settles it. */
function outcomeWithout(call: Location, condition: Expression): boolean | undefined {
  const { test, isNegated } = bareTestOf(condition);
  if (test.op === 'call') return test.start === call.start ? isNegated : undefined;
  if (test.op !== 'and' && test.op !== 'or') return undefined;
  const settling = test.op === 'or';
  return [test.left, test.right].some((side) => outcomeWithout(call, side) === settling) ? settling !== isNegated : undefined;
}

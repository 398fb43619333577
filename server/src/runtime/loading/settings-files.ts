import type { Expression, Statement } from '../../php/load-program.ts';
import { stops } from '../../php/notes/checks.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { programOf } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Location } from '../../workspace/location.ts';
import type { Run } from '../run.ts';

export const SETTINGS_FILE = /(conf(ig)?|settings?|secrets?|local|env|credentials?|param(eter)?s?)[^/]*$/i;

/** A file may test for the settings of a thousand modules, so its code is searched once. */
const demandsByProgram = new WeakMap<readonly Statement[], ReadonlySet<number>>();

/**
 * The script ends if this test finds no settings file, as it does to send a visitor to the installer. So each installation has the file, and
 * to take the test for false would hide all that follows it.
 */
export function demandsSettings({ frame: { facts, function: code } }: Run, path: string, test: Location): boolean {
  if (!SETTINGS_FILE.test(path)) return false;
  const program = programOf(facts, code ? Math.max(0, facts.functions.indexOf(code)) : 0);
  let demands = demandsByProgram.get(program);
  if (!demands) demandsByProgram.set(program, (demands = demandsIn(program)));
  return demands.has(test.start);
}

/** Where the calls start that end the script by giving false. */
function demandsIn(program: readonly Statement[]): Set<number> {
  const ends = (statements: readonly Statement[]): boolean => statements.some((one) => one.op === 'expression' && stops(one.value));
  const demands = new Set<number>();
  // It adds the calls whose false makes the condition come out so.
  const add = (condition: Expression, outcome: boolean): void => {
    const { test, isNegated } = bareTestOf(condition);
    const bare = outcome !== isNegated;
    if (test.op === 'call' && !bare) demands.add(test.start);
    if ((test.op === 'or' && bare) || (test.op === 'and' && !bare)) for (const side of [test.left, test.right]) add(side, bare);
  };
  visitProgram(program, (node) => {
    if (node.op === 'if' && ends(node.then)) add(node.test, true);
    if (node.op === 'if' && ends(node.otherwise)) add(node.test, false);
    if ((node.op === 'or' || node.op === 'and') && stops(node.right)) add(node.left, node.op === 'and');
  });
  return demands;
}

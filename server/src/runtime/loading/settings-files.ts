import { remembered } from '../../host/lazy.ts';
import { basename, dirname, isWithin } from '../../host/paths.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { calledBy } from '../../php/name-scope.ts';
import { lowerCase } from '../../php/names.ts';
import { leaves, stops } from '../../php/notes/checks.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { programOf } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Location } from '../../workspace/location.ts';
import type { Run } from '../run.ts';
import { withinOf } from '../scopes/frames.ts';

export const SETTINGS_FILE = /(conf(ig)?|settings?|secrets?|local|env|credentials?|param(eter)?s?)[^/]*$/i;
export const INSTALLER = /^_?(install(er|ation)?|setup)$/i;

/** A file may test for the settings of a thousand modules, so its code is searched once. */
const demandsByProgram = new WeakMap<readonly Statement[], ReadonlySet<number>>();
const recoveredByProgram = new WeakMap<readonly Statement[], Recovered>();

/** What stands in a `try` after whose `catch` the script goes on. */
interface Recovered {
  throws: Set<Expression>;
  /** Functions, in lower case. */
  callees: Set<string>;
}

/**
 * The script ends if this test finds no settings file, as it does to send a visitor to the installer. So each installation has the file, and
 * to take the test for false would hide all that follows it.
 */
export function demandsSettings({ frame }: Run, path: string, test: Location): boolean {
  if (!SETTINGS_FILE.test(path)) return false;
  const { facts, function: code } = frame;
  const within = Math.max(0, withinOf(frame));
  const program = programOf(facts, within);
  const isCaught = (thrown: Expression): boolean => recoveredIn(facts, within).throws.has(thrown)
    || (code?.kind === 'function' && recoveredIn(facts, 0).callees.has(lowerCase(code.name)));
  const ends = (value: Expression): boolean => stops(value) && !(value.op === 'throw' && isCaught(value));
  return remembered(demandsByProgram, program, () => demandsIn(program, ends)).has(test.start);
}

/** A script outside the installer tests for it, and the site's owner is told to delete it. To take the test for true would hide the application. */
export function isDeletedOnceInstalled({ workspace, frame }: Run, path: string): boolean {
  const installer = [path.replace(/\.php$/, ''), ...basename(path) === 'index.php' ? [dirname(path)] : []].find((one) => INSTALLER.test(basename(one)));
  return installer !== undefined && frame.file !== path && !isWithin(installer, frame.file) && workspace.isOwn(path);
}

/** Where the calls start that end the script by giving false. */
function demandsIn(program: readonly Statement[], ends: (value: Expression) => boolean): Set<number> {
  const demands = new Set<number>();
  // It adds the calls whose false makes the condition come out so.
  const add = (condition: Expression, outcome: boolean): void => {
    const { test, isNegated } = bareTestOf(condition);
    const bare = outcome !== isNegated;
    if (test.op === 'call' && !bare) demands.add(test.start);
    if ((test.op === 'or' && bare) || (test.op === 'and' && !bare)) for (const side of [test.left, test.right]) add(side, bare);
  };
  visitProgram(program, (node) => {
    if (node.op === 'if' && valuesOf(node.then).some(ends)) add(node.test, true);
    if (node.op === 'if' && valuesOf(node.otherwise).some(ends)) add(node.test, false);
    if ((node.op === 'or' || node.op === 'and') && ends(node.right)) add(node.left, node.op === 'and');
  });
  return demands;
}

function recoveredIn(facts: FileFacts, within: number): Recovered {
  const program = programOf(facts, within);
  return remembered(recoveredByProgram, program, () => searchTries(facts, within, program));
}

/** A handler that exits, or that nothing follows in its file, shows an error page. */
function searchTries(facts: FileFacts, within: number, program: readonly Statement[]): Recovered {
  const recovered: Recovered = { throws: new Set(), callees: new Set() };
  const last = within === 0 ? program.findLast(({ op }) => op !== 'declare') : undefined;
  const goesOn = (handler: readonly Statement[]): boolean => (within === 0 ? !leaves(handler) : !valuesOf(handler).some(stops));
  visitProgram(program, (node) => {
    if (node.op !== 'try' || node === last || node.catches.length === 0 || !node.catches.every(({ body }) => goesOn(body))) return;
    visitProgram(node.body, (inner) => {
      if (inner.op === 'throw') recovered.throws.add(inner);
      const callee = inner.op === 'call' ? calledBy(inner, facts.references) : undefined;
      if (callee) recovered.callees.add(lowerCase(callee.name));
    });
  });
  return recovered;
}

function valuesOf(statements: readonly Statement[]): Expression[] {
  return statements.flatMap((one) => (one.op === 'expression' ? [one.value] : []));
}

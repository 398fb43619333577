import { ancestors, basename } from '../../host/paths.ts';
import type { Expression } from '../../php/load-program.ts';
import { isPhpName } from '../../php/named-files.ts';
import { isStale, valueOfVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import type { Scope } from '../state/scope.ts';
import { stringsOf } from '../values/elements.ts';
import { is, isPath, type Option, optionsOf } from '../values/value.ts';
import { makingOf } from './way-back.ts';

/**
 * A string is taken to stay as it is through code that no walk follows, or no path would be known for long. That is a guess, and may
 * be wrong for a default such as `$skin = 'none'`. So a path is not missing if the step that is not there comes from such a string.
 */
export function restsOnGuess(run: Run, site: number, operand: Expression, path: string): boolean {
  if (isFixed(operand)) return false;
  const { parts, spelt } = makingOf(run, site);
  const missing = stemOf(basename([...ancestors(path)].findLast((step) => run.workspace.host.kind(step) === undefined) ?? path));
  // A method that is walked on its own may really have other static properties, and the methods of a subclass.
  if (run.isBlind && [...parts.keys()].some((name) => name.startsWith('->')) && !spelt.some((text) => text.toLowerCase().includes(missing))) return true;
  const words = missing.split(/[^a-z\d]+/);
  const isSource = (text: string): boolean => text.split('/').some((step) => stemOf(step) === missing) || words.includes(text.toLowerCase());
  // A file's name or a whole path is what the code means, and no placeholder.
  return guessesAmong(run, parts).some((text) => isSource(text) && !isPhpName(text) && (!isPath(text) || run.isBlind));
}

function isFixed(path: Expression): boolean {
  return path.op === 'concat' ? path.parts.every(isFixed) : path.op === 'literal' || path.op === 'constant' || path.op === 'dir';
}

function guessesAmong(run: Run, parts: ReadonlyMap<string, Scope>): string[] {
  const unfollowed = run.store.get(run.state.unfollowed) ?? 0;
  const guessesIn = (value: Option, isOld: boolean): string[] => {
    // What an array has gained under unknown keys may have replaced any entry.
    if (is(value, 'array')) return [...value.entries.values()].flatMap(optionsOf).flatMap((one) => (value.rest !== undefined || isOld ? stringsOf(one) : []));
    const slot = is(value, 'object') ? run.store.get(value.properties) : undefined;
    if (!is(slot?.value, 'array')) return isOld ? stringsOf(value) : [];
    return slot.time < unfollowed ? [...slot.value.entries].flatMap(([name, one]) => (parts.has(`->${name}`) ? stringsOf(one) : [])) : [];
  };
  return [...parts, ['$this', run.frame.scope] as const].flatMap(([name, own]) => {
    const [, global, local] = /^\$(?:GLOBALS\[(.*)\]|(\w+))$/.exec(name) ?? [];
    const [variable, scope] = global === undefined ? [local, own] : [global, run.state.globals];
    const value = variable === undefined ? null : valueOfVariable(run, variable, scope);
    // Among several names, the code has picked each on purpose.
    const isOld = variable !== undefined && (is(value, 'array') || stringsOf(value).length === 1) && isStale(run, variable, scope);
    return optionsOf(value).flatMap((option) => guessesIn(option, isOld));
  });
}

function stemOf(name: string): string {
  return name.replace(/(?<=.)\..*/, '').toLowerCase();
}

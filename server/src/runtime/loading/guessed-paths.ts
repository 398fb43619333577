import { ancestors, basename } from '../../host/paths.ts';
import { isPhpName } from '../../php/named-files.ts';
import { isStale, valueOfVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import type { Scope } from '../state/scope.ts';
import { stringsOf } from '../values/elements.ts';
import { is, isPath, type Option, optionsOf } from '../values/value.ts';
import { stepsBackFrom } from './way-back.ts';

/**
 * A string is taken to stay as it is through code that no walk follows, or no path would be known for long. That is a guess, and may
 * be wrong for a default such as `$skin = 'none'`. So a path is not missing if the step that is not there comes from such a string.
 */
export function restsOnGuess(run: Run, site: number, path: string): boolean {
  const [parts, spelt]: [Map<string, Scope>, string[][]] = [new Map(), []];
  for (const [step, scope] of stepsBackFrom(run, site)) {
    if (!step.isGoal && !step.assigned.some((name) => parts.has(name))) continue;
    for (const name of step.read) if (!parts.has(name)) parts.set(name, scope);
    spelt.push(step.texts);
  }
  const missing = stemOf(basename([...ancestors(path)].findLast((step) => run.workspace.host.kind(step) === undefined) ?? path));
  // A method that is walked on its own may really have other static properties, and the methods of a subclass.
  if (run.isBlind && [...parts.keys()].some((name) => name.startsWith('->')) && !spelt.flat().some((text) => text.toLowerCase().includes(missing))) return true;
  const words = missing.split(/[^a-z\d]+/);
  const isSource = (text: string): boolean => text.split('/').some((step) => stemOf(step) === missing) || words.includes(text.toLowerCase());
  // A file's whole path is no default.
  return guessesAmong(run, parts).some((text) => isSource(text) && !(isPath(text) && isPhpName(text)));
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
    return variable === undefined ? [] : optionsOf(valueOfVariable(run, variable, scope)).flatMap((value) => guessesIn(value, isStale(run, variable, scope)));
  });
}

function stemOf(name: string): string {
  return name.replace(/(?<=.)\..*/, '').toLowerCase();
}

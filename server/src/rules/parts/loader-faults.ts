import { lazy } from '../../host/lazy.ts';
import { spread } from '../../loaders/class-samples.ts';
import { topOf } from '../../php/names.ts';
import { NOBODYS_CLASS, type KnownLoader } from '../../program/loader-binder.ts';
import type { Program } from '../../program/program.ts';
import type { Event } from '../../runtime/trace.ts';

/** A loader's fault shows for all its classes alike, so a sample of them is enough. */
export const SAMPLE = 200;

/** Each nested project whose scripts register a loader has it in a state of its own. */
const MOST_STATES = 4;
const SAMPLE_OF_STATE = 32;

export const MOST_IDLE_STEPS = 5_000;

const gathered = new WeakMap<Program, { event: Event; loader: KnownLoader }[]>();

/** What goes wrong in a file's includes when the loaders that they belong to are asked for the workspace's classes, and for others. */
export function loaderFaultsIn(program: Program, file: string): { event: Event; loader: KnownLoader }[] {
  const { workspace, survey } = program;
  // The known loaders still have an edited file's old code.
  if (program.isEdited(file) || !workspace.facts(file).functions.some((code) => survey.runtime.loaderCode.has(code))) return [];
  let faults = gathered.get(program);
  if (!faults) {
    const all = [...workspace.declaredNames('class')];
    const names = all.filter((_, index) => index % Math.ceil(all.length / SAMPLE) === 0);
    const likeliest = lazy(() => likeliestAmong(program, names));
    const proven = new Set<string>();
    faults = fewOfEach(survey.loaders.all.filter(({ isCallback }) => isCallback)).flatMap((loader) => {
      // Most faults are in the code, which a state that finds classes in namespaces has run. A few names do for its other states.
      const role = `${codeOf(loader)}:${loader.precedesAnother}`;
      const sample = proven.has(role) ? spread(names).slice(0, SAMPLE_OF_STATE) : names;
      const asked = isIdle(loader, sample) && !likeliest().some((name) => looksFor(loader, name)) ? [] : sample;
      const found = asked.filter((name) => survey.loaders.finds(loader, name));
      if (found.some((name) => name.includes('\\'))) proven.add(role);
      const others = loader.precedesAnother ? asked.filter((name) => !survey.loaders.finds(loader, name)) : [];
      const missing = [NOBODYS_CLASS, ...found.slice(0, 1).map((name) => name + NOBODYS_CLASS)];
      return [...found, ...others, ...missing].flatMap((name) => loader.faults(name)).map((event) => ({ event, loader }));
    });
    gathered.set(program, faults);
  }
  return faults.filter(({ event }) => 'site' in event && event.file === file);
}

/** It works long on the first names and looks nowhere, as one that only throws, or one with many prefixes of its own. */
function isIdle(loader: KnownLoader, names: readonly string[]): boolean {
  let steps = 0;
  for (const name of spread(names)) {
    if (looksFor(loader, name)) return false;
    if ((steps += loader.stepsFor(name)) > MOST_IDLE_STEPS) return true;
  }
  return false;
}

function looksFor(loader: KnownLoader, name: string): boolean {
  const { tried, patterns } = loader.find(name);
  return tried.length > 0 || patterns !== undefined;
}

/** The classes that a callback may be there for: one of each top namespace, and those that no stated rule has. */
function likeliestAmong({ workspace, survey: { loaders } }: Program, names: readonly string[]): string[] {
  const isStated = (name: string): boolean =>
    workspace.declarationsOf('class', name).some(({ file }) => loaders.of(file).some((loader) => !loader.isCallback && loaders.finds(loader, name)));
  return [...new Map(names.map((name) => [topOf(name), name])).values(), ...names.filter((name) => !isStated(name))];
}

function fewOfEach(loaders: readonly KnownLoader[]): KnownLoader[] {
  const counts = new Map<string, number>();
  return loaders.filter((loader) => {
    const key = codeOf(loader);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return (counts.get(key) ?? 0) <= MOST_STATES;
  });
}

function codeOf({ site, label }: KnownLoader): string {
  return `${site?.file}:${site?.start}:${label}`;
}

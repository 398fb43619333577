import { NOBODYS_CLASS, type KnownLoader } from '../../program/loader-binder.ts';
import type { Program } from '../../program/program.ts';
import type { Event } from '../../runtime/trace.ts';

/** A loader's fault shows for all its classes alike, so a sample of them is enough. */
export const SAMPLE = 200;

/** Each nested project whose scripts register a loader has it in a state of its own. */
const MOST_STATES = 4;

const gathered = new WeakMap<Program, { event: Event; loader: KnownLoader }[]>();

/** What goes wrong in a file's includes when the loaders that they belong to are asked for the workspace's classes, and for others. */
export function loaderFaultsIn(program: Program, file: string): { event: Event; loader: KnownLoader }[] {
  const { workspace, survey } = program;
  if (!workspace.facts(file).functions.some((code) => survey.runtime.loaderCode.has(code))) return [];
  let faults = gathered.get(program);
  if (!faults) {
    const all = [...workspace.declaredNames('class')];
    const names = all.filter((_, index) => index % Math.ceil(all.length / SAMPLE) === 0);
    faults = fewOfEach(survey.loaders.all.filter(({ isCallback }) => isCallback)).flatMap((loader) => {
      const found = names.filter((name) => survey.loaders.finds(loader, name));
      const others = loader.precedesAnother ? names.filter((name) => !survey.loaders.finds(loader, name)) : [];
      const missing = [NOBODYS_CLASS, ...found.slice(0, 1).map((name) => name + NOBODYS_CLASS)];
      return [...found, ...others, ...missing].flatMap((name) => loader.faults(name)).map((event) => ({ event, loader }));
    });
    gathered.set(program, faults);
  }
  return faults.filter(({ event }) => 'file' in event && event.file === file);
}

function fewOfEach(loaders: readonly KnownLoader[]): KnownLoader[] {
  const counts = new Map<string, number>();
  return loaders.filter(({ site, label }) => {
    const key = `${site?.file}:${site?.start}:${label}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return (counts.get(key) ?? 0) <= MOST_STATES;
  });
}

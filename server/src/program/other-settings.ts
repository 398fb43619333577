import { child, dirname, isWithin } from '../host/paths.ts';
import { lowerCase } from '../php/names.ts';
import { mainClassOf } from '../workspace/main-class.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Gap } from './gaps.ts';
import type { Judged } from './judged.ts';
import type { Surveyed } from './surveyed.ts';
import type { VerdictOf } from './verdict.ts';

/** Two folders side by side, such as two themes, drivers or modules. */
interface Swap {
  /** A hand-written loader looks in this one, and would find the class if it looked in the other. */
  tried: string;
  other: string;
}

/** The class and its user lie in a folder that is not switched on. The user can only run once the loader looks there, and it then finds both. */
export function otherSettingFor(program: Judged, file: string, { declared }: VerdictOf<'unloaded'>): Gap | undefined {
  const { workspace, survey, placement } = program;
  const swap = swapsFor(program, declared).find(({ other }) => isWithin(other, file));
  const isIdle = (): boolean => mainClassOf(file, workspace.facts(file).declarations) !== undefined && !survey.isEntryPoint(file)
    && !placement.needsNoLoader(file) && placement.autoloadedClassIn(file) === undefined;
  return swap && isIdle() ? { reason: `this code runs only once the autoloader looks in ${workspace.relative(swap.other)}` } : undefined;
}

/** Its folder has a class in common with the one in which a loader looks, as drivers/pgsql has with drivers/mysql. */
export function liesInRivalFolder(program: Surveyed, declared: Declared): boolean {
  const { workspace } = program;
  const classIn = (file: string): string | undefined =>
    (workspace.host.kind(file) === 'file' ? mainClassOf(file, workspace.facts(file).declarations)?.name : undefined);
  return swapsFor(program, declared).some(({ tried, other }) => workspace.host.list(other).some(({ name }) => {
    const twin = name.endsWith('.php') ? classIn(child(tried, name)) : undefined;
    return twin !== undefined && twin === classIn(child(other, name));
  }));
}

function swapsFor({ survey }: Surveyed, { file, declaration: { name } }: Declared): Swap[] {
  const steps = file.split('/');
  const words = lowerCase(name).split(/[\\_]/);
  return survey.loaders.of(file).filter(({ isCallback }) => isCallback).flatMap((loader) => loader.find(name).tried).flatMap(({ path }) => {
    const triedSteps = path.split('/');
    const index = steps.findIndex((step, at) => step !== triedSteps[at]);
    const [own = '', tried = ''] = [steps[index], triedSteps[index]];
    // A folder that comes from the class's name is no setting.
    const isSetting = index < steps.length - 1 && lowerCase(own) !== lowerCase(tried) && !words.includes(lowerCase(tried));
    if (!isSetting || steps.slice(index + 1).join('/') !== triedSteps.slice(index + 1).join('/')) return [];
    const other = steps.slice(0, index + 1).join('/');
    return { tried: child(dirname(other), tried), other };
  });
}

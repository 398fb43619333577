import type { Access, Usage } from '../../runtime/scopes/access.ts';
import type { Holder, Trap, Unset } from '../../runtime/scopes/events.ts';
import { accessesOf, usageOf } from '../../runtime/scopes/usage.ts';
import type { Site } from '../../runtime/trace.ts';
import type { Location } from '../../workspace/location.ts';
import type { Program } from '../program.ts';
import { loadsOf, type Route } from '../traces.ts';
import { isFlagThatIsOff } from './flags.ts';
import { globalsOf } from './globals.ts';
import { readLimit } from './limits.ts';
import { type Code, includersOf, type Source, Sources } from './sources.ts';
import { isSetInLoop, unsetInFunctions } from './unfollowed.ts';

/** A read that finds nothing, and the assignment that shows what it was meant to find. */
export interface UnsetRead {
  event: Unset;
  route: Route;
  witness: Witness;
}

export type Witness =
  /** `skipped` is an `_once` include in the reader's scope that would have brought the variable. */
  | { is: 'trapped'; trap: Trap; skipped?: Site }
  /** `accesses` are the reader's own. */
  | { is: 'global'; source: Source; accesses: readonly Access[] }
  | { is: 'later'; source: Source }
  | { is: 'supplied'; source: Source; holder?: Holder };

/** Code that shares the reader's scope, with the step that it has come to: the read, or the include that leads to it. */
interface Level extends Code {
  usage: Usage;
  step: number;
  site?: number;
  isSure: boolean;
}

const known = new WeakMap<Program, Map<string, UnsetRead[]>>();

/** One for each variable of each function. A read without a witness is left out. */
export function unsetReadsIn(program: Program, file: string): readonly UnsetRead[] {
  const ofProgram = known.get(program) ?? new Map<string, UnsetRead[]>();
  const found = ofProgram.get(file) ?? findReads(program, file);
  known.set(program, ofProgram.set(file, found));
  return found;
}

function findReads(program: Program, file: string): UnsetRead[] {
  const found = new Map<string, UnsetRead>();
  const isWithinLimit = readLimit();
  for (const { event, route } of [...program.happenings.inEveryRun(program.happenings.in(file, 'unset')), ...unsetInFunctions(program, file)]) {
    const key = `${event.within} ${event.name}`;
    const witness = found.has(key) || !isWithinLimit(key, event.start) ? undefined : witnessOf(program, event, route);
    if (witness) found.set(key, { event, route, witness });
  }
  return [...found.values()];
}

function witnessOf(program: Program, event: Unset, route: Route): Witness | undefined {
  const { file, within, name, imported } = event;
  const globals = globalsOf(program);
  const usage = usageOf(program.workspace.facts(file), within);
  const accesses = accessesOf(usage, name);
  const read = accesses.find(({ start }) => start === event.start);
  const isOwnTrap = event.trap?.set.file === file && within === 0 && !imported;
  const trap = event.trap && !isOwnTrap && globals.isMeant(event.trap.set, name) ? event.trap : undefined;
  if (read?.kind === 'test' || (!imported && (event.created === 'surely' || isProperty(program, event)))) return undefined;
  // PHP gives null for a missing global without a warning, and code that assigns it too is ready for that.
  if (imported) {
    const isMissed = trap && !accesses.some(({ kind }) => kind === 'assign') && !isFlagThatIsOff(program.workspace, event, accesses, trap.set);
    return isMissed ? { is: 'trapped', trap } : undefined;
  }
  if (read && (isSetInLoop(usage, read) || isUnsetOnPurpose(accesses, read) || (usage.isDynamic && event.doubt && read.isConditional))) return undefined;
  const levels = levelsOf(program, event, route, usage, read);
  const skipped = trap && skippedInclude(program, levels, trap);
  if (trap && skipped) return { is: 'trapped', trap, skipped };
  const isCreated = event.created === 'perhaps' && globals.isImported(name);
  const isSure = !isCreated && (event.doubt === undefined || (event.doubt === 'here' && read?.isConditional === false));
  const supplied = isSure ? suppliedElsewhere(program, event, levels) : undefined;
  const set = event.global?.find((origin) => globals.isMeant(origin, name));
  if (supplied?.is === 'supplied' && supplied.holder) return supplied;
  if (set) return { is: 'global', source: { location: set, through: [] }, accesses };
  if (trap) return { is: 'trapped', trap };
  return (isSure ? setLater(program, event, route, levels) : undefined) ?? supplied;
}

/** A method that names one of its class's properties has lost its `$this->`, whatever else has that name. */
function isProperty({ workspace }: Program, { file, within, name }: Unset): boolean {
  const { classes, functions } = workspace.facts(file);
  const owner = classes[functions[within]?.owner ?? -1];
  return [...(owner?.properties ?? []), ...(owner?.staticProperties ?? [])].some((property) => property.name === name);
}

function isUnsetOnPurpose(accesses: readonly Access[], read: Access): boolean {
  return accesses.some(({ kind, step }) => step < read.step && kind === 'unset');
}

function levelsOf({ workspace }: Program, { file, within }: Unset, route: Route, usage: Usage, read: Access | undefined): Level[] {
  const levels: Level[] = [{ file, within, usage, step: read?.step ?? 0, isSure: true }];
  for (const { at, sure } of loadsOf(route).reverse()) {
    if (!at || levels.at(-1)?.within !== 0 || at.file.endsWith('.json')) break;
    const facts = workspace.facts(at.file);
    const site = facts.includes.findIndex(({ path }) => path.start === at.start);
    const include = facts.includes[site];
    if (!include) break;
    const outer = usageOf(facts, include.within);
    const step = outer.includes.find((other) => other.site === site)?.step ?? 0;
    levels.push({ file: at.file, within: include.within, usage: outer, step, site, isSure: sure || include.within !== 0 });
  }
  return levels;
}

function skippedInclude(program: Program, levels: readonly Level[], trap: Trap): Site | undefined {
  const leadingThere = new Set([trap.set.file, ...trap.through.slice(1).map(({ file }) => file)]);
  return levels.flatMap(({ file, usage, step }) => usage.includes.filter((include) => include.step < step).map(({ site }) => ({ file, site })))
    .find(({ file, site }) => program.workspace.facts(file).includes[site]?.keyword.endsWith('_once')
      && program.includeTargets(file, site).some((target) => leadingThere.has(target)));
}

function setLater(program: Program, { file, name, holder }: Unset, { walk }: Route, levels: readonly Level[]): Witness | undefined {
  const sources = new Sources(program, name);
  const atEnd = holder ? [] : (walk.get(program.survey.runtime.state.globals.variables.cell(name))?.origins ?? []);
  const source = [...levels.flatMap((level) => sources.between(level, level.step + 1, Infinity)), ...atEnd.map((location) => ({ location, through: [] }))]
    .find(({ location }) => location.file !== file && globalsOf(program).isMeant(location, name));
  return source && { is: 'later', source };
}

/** An unknown condition on the part of the way that both includers share may be what tells them apart. */
function suppliedElsewhere(program: Program, event: Unset, levels: readonly Level[]): Witness | undefined {
  const { file, name } = event;
  const doubtful = levels.findIndex(({ isSure }) => !isSure);
  const isShared = (at: Location): boolean => doubtful >= 0 && levels.slice(doubtful, doubtful + 1)
    .some((level) => level.file === at.file && program.workspace.facts(at.file).includes[level.site ?? -1]?.path.start === at.start);
  for (const { event: other, route } of program.happenings.in(file, 'crossing')) {
    const location = other.start === event.start && other.name === name ? other.origins.find((origin) => origin.file !== file) : undefined;
    const through = location ? loadsOf(route).flatMap(({ at }) => at ?? []) : [];
    if (location && !through.some(isShared)) return { is: 'supplied', source: { location, through }, holder: other.holder };
  }
  const [, own] = levels;
  const others = event.within === 0 ? includersOf(program, file).filter((site) => site.file !== own?.file || site.site !== own.site) : [];
  const sources = new Sources(program, name);
  const source = others.flatMap((site) => sources.before(site)).find(({ location }) => location.file !== file);
  return source && { is: 'supplied', source };
}

import type { Access } from '../../runtime/scopes/access.ts';
import { accessesOf, mayWrite, usageOf } from '../../runtime/scopes/usage.ts';
import type { Site } from '../../runtime/trace.ts';
import { type Location, locate } from '../../workspace/location.ts';
import type { Program } from '../program.ts';

/** An assignment, and the includes that carry it to where it is read. */
export interface Source {
  location: Location;
  through: Location[];
}

/** A function, or with `within` 0 a file's top level. */
export interface Code {
  file: string;
  within: number;
}

/** Follows one variable through the include graph, for the code and the entry points whose runs the walks have shared or left out. */
export class Sources {
  private readonly entered = new Set<string>();
  private readonly left = new Set<string>();

  constructor(private readonly program: Program, private readonly name: string) {}

  /** The assignments that a step can see, given the earliest step that it can see. */
  reaching(code: Code, { since, step }: Pick<Access, 'since' | 'step'>): Source[] {
    const own = this.between(code, since, step);
    if (since >= 0 || code.within !== 0 || this.left.has(code.file)) return own;
    this.left.add(code.file);
    return [...own, ...includersOf(this.program, code.file).flatMap((site) => this.before(site))];
  }

  /** The assignments that the file of an include can see. */
  before(site: Site): Source[] {
    const facts = this.program.workspace.facts(site.file);
    const include = facts.includes[site.site];
    const found = include && usageOf(facts, include.within).includes.find((other) => other.site === site.site);
    if (!include || !found) return [];
    const sources = this.reaching({ file: site.file, within: include.within }, { since: found.settled.get(this.name) ?? -1, step: found.step });
    return sources.map(({ location, through }) => ({ location, through: [...through, locate(site.file, include.path)] }));
  }

  /** The assignments from one step up to another, with those of the files that are included there. */
  between({ file, within }: Code, from: number, to: number): Source[] {
    const facts = this.program.workspace.facts(file);
    const usage = usageOf(facts, within);
    const isInRange = ({ step }: { step: number }): boolean => step >= from && step < to;
    const writes = accessesOf(usage, this.name).filter((access) => isInRange(access) && mayWrite(access));
    const own = writes.filter(({ kind }, index) => kind === 'assign' || index === 0);
    const included = usage.includes.filter(isInRange).flatMap(({ site }) => {
      const path = facts.includes[site]?.path;
      const sources = this.program.includeTargets(file, site).flatMap((target) => this.leftBy(target));
      return path ? sources.map(({ location, through }) => ({ location, through: [...through, locate(file, path)] })) : [];
    });
    return [...own.map((access) => ({ location: locate(file, access), through: [] })), ...included];
  }

  private leftBy(file: string): Source[] {
    const { workspace } = this.program;
    if (this.entered.has(file) || !workspace.isOwn(file)) return [];
    this.entered.add(file);
    return this.between({ file, within: 0 }, usageOf(workspace.facts(file), 0).settled.get(this.name) ?? -1, Infinity);
  }
}

/** The includes that lead to the file, or whose partly known path could. */
export function includersOf({ survey: { graph } }: Program, file: string): Site[] {
  return [...graph.includers(file), ...graph.possibleIncluders(file, 'narrow')].filter((site) => site.file !== file);
}

/** Narrows a function's head or a call to the place where it names the variable, if it does. */
export function pinpoint({ workspace }: Program, location: Location, name: string): Location | undefined {
  const text = workspace.text(location.file)?.slice(location.start, location.end) ?? '';
  const mentions = [...text.matchAll(/(['"])([\w\x80-\uffff]+)\1|\$([\w\x80-\uffff]+)/g)];
  const found = mentions.find(([, , quoted]) => quoted === name) ?? mentions.find((mention) => mention[3] === name);
  return found && { file: location.file, start: location.start + found.index, end: location.start + found.index + found[0].length };
}

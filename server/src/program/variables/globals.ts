import { remembered } from '../../host/lazy.ts';
import type { Walk } from '../../runtime/runtime.ts';
import type { Trap } from '../../runtime/scopes/events.ts';
import { usageOf } from '../../runtime/scopes/usage.ts';
import type { Location } from '../../workspace/location.ts';
import type { Program } from '../program.ts';
import { filesOf } from '../traces.ts';
import { globalsOfFunctions } from './function-globals.ts';

const known = new WeakMap<Program, Globals>();

export function globalsOf(program: Program): Globals {
  return remembered(known, program, () => new Globals(program));
}

/** The global variables that the walks end with, and what functions do with them. */
export class Globals {
  private readonly setters = new Map<string, { walk: Walk; set: Location }[]>();

  constructor(private readonly program: Program) {}

  /** Where the runs that load the file set the variable. */
  settersBeside(file: string, name: string): { walk: Walk; set: Location }[] {
    const { program } = this;
    const cell = program.survey.runtime.state.globals.variables.cells.get(name);
    if (!cell) return [];
    let found = this.setters.get(name);
    if (!found) {
      found = program.walks.flatMap((walk) => (walk.get(cell)?.origins ?? [])
        .filter((set) => program.isAsSeen(walk, set) && this.isMeant(set, name)).map((set) => ({ walk, set })));
      this.setters.set(name, found);
    }
    return found.filter(({ walk }) => filesOf(walk).has(file));
  }

  /** A run that loads the file has the variable trapped, and nothing can make it a global. */
  onlyTrapped(file: string, name: string): { walk: Walk; trap: Trap } | undefined {
    const { program } = this;
    const { globals } = program.survey.runtime.state;
    const cell = globals.empty.trapped.cells.get(name);
    if (!cell || [name, '*'].some((one) => globalsOfFunctions(this.program).written.has(one))) return undefined;
    const entries = program.walks.filter((walk) => walk.start.mode === 'closed' && filesOf(walk).has(file));
    if (entries.some((walk) => walk.get(globals.clouded) ?? walk.get(globals.variables.cell(name)))) return undefined;
    return entries.flatMap((walk) => [walk.get(cell) ?? []].flat().map((trap) => ({ walk, trap }))).find(({ walk, trap }) => program.isAsSeen(walk, trap.set));
  }

  /** Some code names it in `global` or as a key of `$GLOBALS`. */
  isImported(name: string): boolean {
    return globalsOfFunctions(this.program).used.has(name);
  }

  /** What a loop leaves behind has another variable's name by chance only. */
  isMeant({ file }: Location, name: string): boolean {
    return !usageOf(this.program.workspace.facts(file), 0).loopVariables.has(name);
  }
}

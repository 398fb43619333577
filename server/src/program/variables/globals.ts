import type { Walk } from '../../runtime/runtime.ts';
import type { Trap } from '../../runtime/scopes/events.ts';
import { usageOf } from '../../runtime/scopes/usage.ts';
import type { Location } from '../../workspace/location.ts';
import type { Program } from '../program.ts';
import { filesOf } from '../traces.ts';

const known = new WeakMap<Program, Globals>();

export function globalsOf(program: Program): Globals {
  let globals = known.get(program);
  if (!globals) known.set(program, (globals = new Globals(program)));
  return globals;
}

/** The global variables that the walks end with, and what functions do with them. */
export class Globals {
  private readonly setters = new Map<string, { walk: Walk; set: Location }[]>();
  private inFunctions: { used: Set<string>; written: Set<string> } | undefined;

  constructor(private readonly program: Program) {}

  /** Where the runs that load the file set the variable. */
  settersBeside(file: string, name: string): { walk: Walk; set: Location }[] {
    const { walks, runtime } = this.program.survey;
    const cell = runtime.state.globals.variables.cells.get(name);
    if (!cell) return [];
    let found = this.setters.get(name);
    if (!found) {
      found = walks.flatMap((walk) => (walk.get(cell)?.origins ?? []).filter((set) => this.isMeant(set, name)).map((set) => ({ walk, set })));
      this.setters.set(name, found);
    }
    return found.filter(({ walk }) => filesOf(walk).has(file));
  }

  /** A run that loads the file has the variable trapped, and nothing can make it a global. */
  onlyTrapped(file: string, name: string): { walk: Walk; trap: Trap } | undefined {
    const { walks, runtime: { state: { globals } } } = this.program.survey;
    const cell = globals.empty.trapped.cells.get(name);
    const { written } = this.functions();
    if (!cell || written.has(name) || written.has('*')) return undefined;
    const entries = walks.filter((walk) => walk.start.mode === 'closed' && filesOf(walk).has(file));
    if (entries.some((walk) => walk.get(globals.clouded) ?? walk.get(globals.variables.cell(name)))) return undefined;
    return entries.flatMap((walk) => [walk.get(cell) ?? []].flat().map((trap) => ({ walk, trap })))[0];
  }

  /** Some code names it in `global` or as a key of `$GLOBALS`. */
  isImported(name: string): boolean {
    return this.functions().used.has(name);
  }

  /** What a loop leaves behind has another variable's name by chance only. */
  isMeant({ file }: Location, name: string): boolean {
    return !usageOf(this.program.workspace.facts(file), 0).loopVariables.has(name);
  }

  private functions(): { used: Set<string>; written: Set<string> } {
    if (this.inFunctions) return this.inFunctions;
    const { workspace, survey } = this.program;
    const all = [...new Set([...workspace.files(), ...[...survey.graph.covered].filter((file) => survey.graph.includers(file).length > 0)])]
      .flatMap((file) => workspace.facts(file).functions).filter(({ globalsUsed, globalsWritten }) => globalsUsed.length + globalsWritten.length > 0);
    return (this.inFunctions = {
      used: new Set(all.flatMap(({ globalsUsed }) => globalsUsed)),
      written: new Set(all.flatMap(({ globalsWritten }) => globalsWritten)),
    });
  }
}

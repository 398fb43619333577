import { append } from '../host/lists.ts';
import { isAbsolute, normalize } from '../host/paths.ts';
import { entriesOf } from '../runtime/loading/include-path.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { State } from '../runtime/state/state.ts';
import type { Cell } from '../runtime/state/store.ts';
import { keepOptions, oneOf } from '../runtime/values/choice.ts';
import { stringsOf } from '../runtime/values/elements.ts';
import { inputOf, UNKNOWN, type Value } from '../runtime/values/value.ts';
import { vetted } from '../runtime/values/vetted.ts';
import type { Ambient } from '../runtime/world.ts';

/** Each is tried for every relative path. A path that is in none of them is looked for among all files, by its end. */
const MOST_FOLDERS = 12;

/** What a project's walks have left behind, as the likely context of code that none of them reaches. */
export class ProjectAmbient implements Ambient {
  private readonly known = new Set<string>();
  /** The values that walks have left since a cell was last asked for. The walks themselves are not kept, since many turn out void. */
  private readonly fresh = new Map<Cell<unknown>, Value[]>();
  private readonly remembered = new Map<Cell<unknown>, Value | undefined>();
  /** Among them are the marks of request data that a walk has checked, which the code that takes over its arrays does not do again. */
  private readonly flags = new Set<Cell<unknown>>();

  constructor(private readonly state: State, private readonly parent: Ambient | undefined) {}

  add(walk: Walk): void {
    walk.end.cells.forEach((cell, index) => {
      if (walk.end.contents[index] === true) this.flags.add(cell);
      const value = (walk.end.contents[index] as { value?: Value } | undefined)?.value;
      if (value !== undefined && value !== UNKNOWN && this.fresh.get(cell)?.at(-1) !== value) append(this.fresh, cell, value);
    });
    const note = (folders: readonly string[], most: number): void => {
      for (const folder of folders) if (isAbsolute(folder) && !folder.includes('*') && this.known.size < most) this.known.add(normalize(folder));
    };
    note(entriesOf(walk.get(this.state.includePath) ?? ''), MOST_FOLDERS * 2);
    note(stringsOf(walk.get(this.state.workingDirectory)), MOST_FOLDERS);
  }

  /** Its definition is gone. */
  forget(constant: string): void {
    const cell = this.state.symbol('constant', constant);
    this.fresh.delete(cell);
    this.remembered.delete(cell);
  }

  constant(name: string): Value | undefined {
    return this.gather(this.state.symbol('constant', name)) ?? this.parent?.constant(name);
  }

  global(name: string): Value | undefined {
    return this.gather(this.state.globals.variables.cell(name)) ?? this.parent?.global(name);
  }

  folders(): readonly string[] {
    return [...this.known, ...(this.parent?.folders() ?? [])];
  }

  /** A run that knew nothing of the value says nothing against those that did. */
  private gather(cell: Cell<{ value?: Value }>): Value | undefined {
    const fresh = this.fresh.get(cell);
    if (!fresh) return this.remembered.get(cell);
    const values = new Set([this.remembered.get(cell), ...fresh]);
    this.fresh.delete(cell);
    const known = [...values].filter((value): value is Value => value !== undefined && value !== UNKNOWN)
      .map((value) => keepOptions(value, (option) => inputOf(option) === undefined)).filter((value) => inputOf(value) === undefined)
      .map((value) => vetted(value, (input) => this.flags.has(this.state.checked.cell(input))));
    const value = known.length > 0 ? oneOf(known) : undefined;
    this.remembered.set(cell, value);
    return value;
  }
}

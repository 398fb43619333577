import { isAbsolute } from '../host/paths.ts';
import { entriesOf } from '../runtime/loading/include-path.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { State } from '../runtime/state/state.ts';
import type { Cell } from '../runtime/state/store.ts';
import { keepOptions, oneOf } from '../runtime/values/choice.ts';
import { stringsOf } from '../runtime/values/elements.ts';
import { inputOf, UNKNOWN, type Value } from '../runtime/values/value.ts';
import type { Ambient } from '../runtime/world.ts';

/** Each is tried for every relative path. A path that is in none of them is looked for among all files, by its end. */
const MOST_FOLDERS = 12;

/** What a project's walks have left behind, as the likely context of code that none of them reaches. */
export class ProjectAmbient implements Ambient {
  private readonly walks: Walk[] = [];
  private readonly known = new Set<string>();
  private readonly remembered = new Map<Cell<unknown>, { walks: number; value: Value | undefined }>();

  constructor(private readonly state: State, private readonly parent: Ambient | undefined) {}

  add(walk: Walk): void {
    this.walks.push(walk);
    const note = (folders: readonly string[], most: number): void => {
      for (const folder of folders) if (isAbsolute(folder) && !folder.includes('*') && this.known.size < most) this.known.add(folder);
    };
    note(entriesOf(walk.get(this.state.includePath) ?? ''), MOST_FOLDERS * 2);
    note(stringsOf(walk.get(this.state.workingDirectory)), MOST_FOLDERS);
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
    const { walks: from = 0, value: earlier } = this.remembered.get(cell) ?? {};
    const values = new Set([earlier, ...this.walks.slice(from).map((walk) => walk.get(cell)?.value)]);
    const known = [...values].filter((value): value is Value => value !== undefined && value !== UNKNOWN)
      .map((value) => keepOptions(value, (option) => inputOf(option) === undefined)).filter((value) => inputOf(value) === undefined);
    const value = known.length > 0 ? oneOf(known) : undefined;
    this.remembered.set(cell, { walks: this.walks.length, value });
    return value;
  }
}

import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { Declaration } from '../../php/facts.ts';
import { lowerCase } from '../../php/names.ts';
import type { Declared, Workspace } from '../../workspace/workspace.ts';

/**
 * The functions that PHP declares on compiling a file, and that the workspace has nowhere else. Each is there just if its file has
 * run, so it needs no cell. They are most of what an include tree declares, and every branch around an include would copy them.
 */
export class Residents {
  private readonly byName = new Map<string, Declared | null>();
  /** By file, those that code has checked for. They do get cells, so that a path which finds one and a path which includes it agree. */
  readonly checked = new Map<string, Set<Declaration>>();
  private readonly byFile = new Map<string, Split>();

  constructor(private readonly workspace: Workspace) {}

  find(name: string): Declared | undefined {
    let found = this.byName.get(name);
    if (found === undefined) {
      const [first, ...others] = this.workspace.namesakesOf('function', name);
      const isResident = first?.declaration.hoisted === 'always' && others.length === 0 && lowerCase(name) !== '__autoload'
        && !builtin('function', name, ALL_VERSIONS);
      this.byName.set(name, (found = isResident ? first : null));
    }
    return found ?? undefined;
  }

  /** An edit to one file can give any other's function a namesake. */
  forget(file: string): void {
    this.byName.clear();
    this.byFile.clear();
    this.checked.delete(file);
  }

  /** A file's declarations, by index. */
  split(file: string): Split {
    let split = this.byFile.get(file);
    if (!split) {
      const isResident = (declaration: Declaration): boolean => declaration.kind === 'function' && this.find(declaration.name)?.declaration === declaration;
      const all = [...this.workspace.facts(file).declarations.entries()];
      split = { residents: new Map(all.filter(([, one]) => isResident(one))), others: new Map(all.filter(([, one]) => !isResident(one))) };
      this.byFile.set(file, split);
    }
    return split;
  }
}

interface Split {
  residents: ReadonlyMap<number, Declaration>;
  others: ReadonlyMap<number, Declaration>;
}

import { builtin } from '../php/builtins/builtins.ts';
import type { Reference } from '../php/facts.ts';
import { isCallOf } from '../php/name-scope.ts';
import { acrossComments } from '../workspace/wording.ts';
import type { Surveyed } from './surveyed.ts';

const PROBE = acrossComments(String.raw`\bfunction_exists\s*\(\s*(?:function\s*:\s*)?['"]\\{0,2}(\w+_\w+)['"]`, 'gi');
/** The functions of one extension share at least so many letters, as `sqlrcon_alloc` and `sqlrcur_free` do. */
const SHARED_LETTERS = 4;

/** An application offers a driver only where it has found one function of the driver's extension, and the driver then uses them all. */
export class ProbedExtensions {
  private probed: Set<string> | undefined;

  constructor(private readonly program: Surveyed) {}

  /** A driver is a file that only a partly known path leads to. */
  isUsedByDriver(file: string, reference: Reference): boolean {
    const { workspace, survey: { graph } } = this.program;
    const name = reference.fallback ?? reference.name;
    return reference.kind === 'function' && graph.isAimedAt(file) && workspace.declarationsOf('function', name).length === 0
      && (this.probed ??= this.gather()).has(familyOf(name));
  }

  private gather(): Set<string> {
    const { workspace } = this.program;
    const own = new Set([...workspace.declaredNames('function')].map(familyOf));
    const asking = workspace.files().filter((file) => workspace.facts(file).references.some((reference) => isCallOf(reference, 'function_exists')));
    return new Set(asking.flatMap((file) => [...(workspace.text(file) ?? '').matchAll(PROBE)]
      .flatMap(([, name = '']) => (own.has(familyOf(name)) || builtin('function', name, workspace.projectOf(file).phpVersions) ? [] : familyOf(name)))));
  }
}

function familyOf(name: string): string {
  return name.slice(0, SHARED_LETTERS).toLowerCase();
}

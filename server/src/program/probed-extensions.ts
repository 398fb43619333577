import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { Reference } from '../php/facts.ts';
import { isCallOf } from '../php/name-scope.ts';
import { namesTried } from '../php/names.ts';
import { acrossComments } from '../workspace/wording.ts';
import type { Workspace } from '../workspace/workspace.ts';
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

/**
 * An extension that Loadstone does not know starts its functions with its own name, as `xz` does `xzopen`, and a file that asks for it has that name
 * in a string. A class that calls such a function is the extension's driver, and may call its other functions too.
 */
export function isOfNamedExtension(workspace: Workspace, file: string, call: Reference): boolean {
  const words = [...(workspace.text(file) ?? '').matchAll(/['"]([a-z\d]{2,})['"]/g)].map(([, word = '']) => word);
  const { name, fallback = name } = call;
  if (words.some((word) => fallback.startsWith(word) && fallback !== word)) return true;
  const { functions, references } = workspace.facts(file);
  const owner = functions[call.within]?.owner;
  const named = new Set(words);
  const isOfExtension = (other: Reference): boolean => {
    const bare = other.fallback ?? other.name;
    return bare.includes('_') && named.has(bare.slice(0, bare.indexOf('_'))) && !builtin('function', bare, ALL_VERSIONS)
      && namesTried(other).every((tried) => workspace.declarationsOf('function', tried).length === 0);
  };
  return owner !== undefined && references.some((other) => other.kind === 'function' && functions[other.within]?.owner === owner && isOfExtension(other));
}

function familyOf(name: string): string {
  return name.slice(0, SHARED_LETTERS).toLowerCase();
}

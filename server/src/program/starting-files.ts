import { remembered } from '../host/lazy.ts';
import { basename } from '../host/paths.ts';
import type { FileFacts, FunctionFacts } from '../php/facts.ts';
import type { KnownLoaders } from './known-loaders.ts';
import { hasFormOfScript, isDeclaredEntryPoint, isRunByFramework } from './scripts.ts';
import type { Surroundings } from './surroundings.ts';

/** The files in which a walk may start. Most files of a modern project only declare a class, and a retake is not to go through those again. */
export class StartingFiles {
  private files: Set<string> | undefined;
  private readonly scripts = new Map<string, 'script' | 'opened' | 'none'>();

  constructor(private readonly surroundings: Surroundings, private readonly loaders: KnownLoaders) {}

  /** In the order in which to walk them. */
  list(): string[] {
    const { workspace, frameworks } = this.surroundings;
    const programs = workspace.projects().flatMap(({ manifest, settings }) => [...(manifest?.bin ?? []), ...settings.entryPoints]);
    const named = programs.filter((file) => workspace.host.kind(file) === 'file' && workspace.isOwn(file));
    const starting = (this.files ??= new Set(workspace.files().filter((file) => this.mayStart(file))));
    const files = [...new Set([...workspace.files().filter((file) => starting.has(file)), ...named])];
    return includersFirst(files.filter((file) => !frameworks.which('ignores', file)), (file) => workspace.facts(file));
  }

  /** It looks like one, and no loader opens it, of those that are known when it first comes up. */
  mayBeScript(file: string): boolean {
    const { surroundings, loaders } = this;
    const role = remembered(this.scripts, file, () => {
      if (!hasFormOfScript(surroundings, file)) return 'none';
      return loaders.classFoundIn(file, 'asLeft') === undefined ? 'script' : 'opened';
    });
    return role === 'script' && !isRunByFramework(surroundings, file);
  }

  /** `mayBeScript` has turned it down for a loader's sake. */
  isOpenedScript(file: string): boolean {
    return this.scripts.get(file) === 'opened';
  }

  noteEdit(file: string): void {
    this.files?.add(file);
    this.scripts.delete(file);
  }

  private mayStart(file: string): boolean {
    const facts = this.surroundings.workspace.facts(file);
    return facts.signs.firstStatement !== undefined || hasWorkToWalk(facts) || facts.functions.some(loadsOthers)
      || basename(file) === 'index.php' || isDeclaredEntryPoint(this.surroundings, file);
  }
}

export function loadsOthers(code: FunctionFacts): boolean {
  return code.loadsOthers === true;
}

/** A file whose name some include mentions is likely to be reached from another, which saves a walk of its own. */
function includersFirst(files: readonly string[], factsOf: (file: string) => FileFacts): string[] {
  const mentioned = new Set(files.flatMap((file) => factsOf(file).includes.map(({ tail }) => tail.slice(tail.lastIndexOf('/') + 1))));
  const rank = (name: string): number => (name === 'index.php' ? 0 : mentioned.has(name) ? 2000 : 1000);
  return files.map((file) => ({ file, rank: rank(basename(file)) + depthOf(file) })).sort((a, b) => a.rank - b.rank).map(({ file }) => file);
}

function depthOf(file: string): number {
  let depth = 0;
  for (let at = file.indexOf('/'); at >= 0; at = file.indexOf('/', at + 1)) depth++;
  return depth;
}

/** A file of plain data, or one that only declares one name or different classes in a namespace, can do nothing wrong on its own. */
export function hasWorkToWalk({ signs, declarations, includes, references }: FileFacts): boolean {
  const classes = (): number => new Set(declarations.filter(({ kind }) => kind === 'class').map(({ name }) => name.toLowerCase())).size;
  return (signs.firstStatement !== undefined && includes.length + references.length > 0) || (declarations.length > 1 && classes() < declarations.length)
    || declarations.some(({ name }) => !name.includes('\\'));
}

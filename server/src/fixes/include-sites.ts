import type { Declaration, FileFacts, IncludeSite } from '../php/facts.ts';
import type { Program } from '../program/program.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { SourceFile } from './source-file.ts';
import { insert, type Change } from './text/changes.ts';

export function includeAt(workspace: Workspace, file: string, site: number): [SourceFile, IncludeSite] {
  const source = new SourceFile(workspace, file);
  const include = source.facts.includes[site];
  if (!include) throw new RangeError(`${file} has no include ${site}.`);
  return [source, include];
}

/** The same, where the path of `require realpath(…)` is what that call is given. */
export function includeWithinRealpath(workspace: Workspace, file: string, site: number): [SourceFile, IncludeSite] {
  const [source, include] = includeAt(workspace, file, site);
  return [source, { ...include, path: include.innerPath ?? include.path }];
}

export function addOnce(text: string, site: IncludeSite): Change {
  const end = site.start + site.keyword.length;
  return insert(end, text[end - 1] === 'E' ? '_ONCE' : '_once');
}

/** Running the file twice is a fatal error. */
export function hasUnguardedDeclarations({ declarations }: FileFacts): boolean {
  return declarations.some((declaration) => declaration.kind !== 'constant' && isUnguarded(declaration));
}

/** A `return` above a function does not guard it, since PHP declares it on compiling the file. */
export function isUnguarded({ kind, conditional, hoisted }: Declaration): boolean {
  return !conditional || (kind === 'function' && hoisted === 'always');
}

/** The files, and the workspace's own files that they include, at any depth. */
export function loadedBy(program: Program, files: readonly string[]): Set<string> {
  const loaded = new Set(files);
  for (const file of loaded) {
    if (!program.workspace.isOwn(file)) continue;
    for (const site of program.workspace.facts(file).includes.keys()) {
      for (const target of program.includeTargets(file, site)) loaded.add(target);
    }
  }
  return loaded;
}

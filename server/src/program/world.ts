import { isWithin } from '../host/paths.ts';
import type { FileFacts, SymbolKind } from '../php/facts.ts';
import { INDIRECT_CALLERS } from '../php/indirect-calls.ts';
import { isCallOf } from '../php/name-scope.ts';
import type { State } from '../runtime/state/state.ts';
import type { World } from '../runtime/world.ts';
import { lineage, type Project } from '../workspace/project.ts';
import { ProjectAmbient } from './ambient.ts';
import type { Surroundings } from './surroundings.ts';
import type { Patterns } from './patterns.ts';

/** These are told by a string that they are to change the include path. */
const NAMING_CALLS = ['ini_set', ...INDIRECT_CALLERS];

/** Answers a run's questions from the whole workspace. */
export class WorkspaceWorld implements World {
  private readonly ambients = new Map<Project, ProjectAmbient>();
  private readonly changers = new Map<string, readonly string[]>();
  private changesIncludePath: boolean | undefined;
  private writtenGlobals: Set<string> | undefined;

  constructor(private readonly surroundings: Surroundings, private readonly patterns: Patterns, private readonly state: () => State) {}

  /** @param before the facts of a file that has been edited since */
  noteEdit(file: string, before: FileFacts): void {
    const { workspace } = this.surroundings;
    const after = workspace.facts(file);
    const gone = before.declarations.filter(({ kind, name }) => kind === 'constant' && workspace.namesakesOf(kind, name).length === 0);
    for (const ambient of this.ambients.values()) for (const { name } of gone) ambient.forget(name);
    this.changers.clear();
    if (changesIncludePath(before) !== changesIncludePath(after)) this.changesIncludePath = undefined;
    if (writtenGlobalsOf(before).join() !== writtenGlobalsOf(after).join()) this.writtenGlobals = undefined;
  }

  isWrittenByFunctions(variable: string): boolean {
    return this.isWrittenByName(variable) || this.isWrittenByName('*');
  }

  isWrittenByName(variable: string): boolean {
    const { workspace } = this.surroundings;
    this.writtenGlobals ??= new Set(workspace.files().flatMap((file) => writtenGlobalsOf(workspace.facts(file))));
    return this.writtenGlobals.has(variable);
  }

  isIncludePathChangedByFunctions(): boolean {
    const { workspace } = this.surroundings;
    return (this.changesIncludePath ??= workspace.files().some((file) => changesIncludePath(workspace.facts(file))));
  }

  includePathChangers(pattern: string): readonly string[] {
    const changers = this.changers.get(pattern) ?? this.patterns.files(pattern).filter((file) => {
      const { workspace } = this.surroundings;
      return workspace.facts(file).references.some((reference) => (NAMING_CALLS.some((name) => isCallOf(reference, name))
        ? workspace.matches(file, /['"](?:\\*set_)?include_path['"]/i)
        : reference.within === 0 && isCallOf(reference, 'set_include_path')));
    });
    this.changers.set(pattern, changers);
    return changers;
  }

  filesMatching(pattern: string): readonly string[] {
    return this.patterns.files(pattern);
  }

  isSuppliedByHost(project: Project, path: string): boolean {
    const { workspace, composers, frameworks } = this.surroundings;
    const isUninstalled = [project, ...(workspace.contains(path) ? [workspace.projectOf(path)] : [])].some((owner) => {
      const { manifest } = owner;
      if (!manifest || !isWithin(manifest.vendorDir, path)) return false;
      const isInPackage = !isWithin(`${manifest.vendorDir}/autoload.php`, path) && workspace.host.kind(manifest.vendorDir) === undefined
        && manifest.require.size > 0;
      return isInPackage || (composers.of(owner)?.missingPackages().length ?? 0) > 0;
    });
    // A library looks for the autoloader of whichever project has installed it.
    const isAutoloader = /(^|\/)vendor\/autoload(_runtime)?\.php$/.test(path) && (path.endsWith('runtime.php') || this.lacksComposer(project));
    // A Linux distribution installs each library on the include path, with an autoloader of its own.
    const isDistributed = /^[A-Z][\w/]+\/autoload(er)?\.php$/.test(path);
    return isUninstalled || isAutoloader || isDistributed || frameworks.of(project).some((conventions) => conventions.suppliesFile?.(path));
  }

  packageFileOf(project: Project, kind: SymbolKind, name: string): string | undefined {
    return kind === 'class' ? this.surroundings.composers.of(project)?.find(name, []).file : undefined;
  }

  /** It has no composer.json, and no other project has an autoloader that a wrong path could be meant for. */
  private lacksComposer(project: Project): boolean {
    const { workspace, composers } = this.surroundings;
    return lineage(project).every(({ manifest }) => !manifest) && !workspace.projects().some((other) => composers.of(other)?.isDumped);
  }

  ambient(project: Project): ProjectAmbient {
    let ambient = this.ambients.get(project);
    if (!ambient) this.ambients.set(project, (ambient = new ProjectAmbient(this.state(), project.parent && this.ambient(project.parent))));
    return ambient;
  }
}

function writtenGlobalsOf({ functions }: FileFacts): string[] {
  return functions.slice(1).flatMap(({ globalsWritten }) => globalsWritten);
}

function changesIncludePath({ functions, references }: FileFacts): boolean {
  return functions.some((code, index) => index > 0 && code.loads) && references.some((one) => one.within > 0 && isCallOf(one, 'set_include_path'));
}

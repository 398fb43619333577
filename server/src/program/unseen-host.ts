import { basename, isWithin } from '../host/paths.ts';
import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { FileFacts, Reference } from '../php/facts.ts';
import { isLoadingUse, namespaceOf, shortName } from '../php/names.ts';
import { locate } from '../workspace/location.ts';
import { lineage, type Project } from '../workspace/project.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { availabilityOf } from './availability.ts';
import type { Gap } from './gaps.ts';
import type { Judged } from './judged.ts';
import { isDeclaredEntryPoint, looksLikeScript, TEMPLATE } from './scripts.ts';
import { hasNamespace, isMisspelling, lacksImport } from './slips.ts';
import type { Usage } from './users.ts';

/** A parent may as well have been deleted or not installed, unless it has another maker's namespace and no file is a script. Each name that is lacking counts, and so does the need for a loader. */
const FEWEST_SIGNS = 3;

/**
 * The application for which the workspace is a plugin, where no manifest or guard tells of it. The code has no way to start or to load
 * itself, and its classes build on one that is not here. So something else brings that class, and loads the code too.
 */
export class UnseenHost {
  private readonly known = new Map<string, Gap | undefined>();

  /** @param isLacking nothing declares the name, and nothing else excuses it */
  constructor(private readonly program: Judged, private readonly isLacking: (usage: Usage) => boolean) {}

  gapFor(file: string, name: string): Gap | undefined {
    const gap = this.of(file);
    return gap && !lacksBackslash(this.program.workspace, file, name) ? gap : undefined;
  }

  of(file: string): Gap | undefined {
    const { workspace } = this.program;
    const outermost = outermostOf(workspace, file);
    // An excerpt cannot tell what no file does, so a forecast asks `mayHaveUnseenHost`.
    if (!this.known.has(outermost.root)) this.known.set(outermost.root, workspace.listsAll ? this.find(outermost) : undefined);
    const gap = this.known.get(outermost.root);
    return gap && !isDeclaredEntryPoint(this.program, file) ? gap : undefined;
  }

  private find(project: Project): Gap | undefined {
    const { workspace, placement } = this.program;
    if (statesRules(this.program, project)) return undefined;
    const files: string[] = [];
    for (const file of workspace.files()) {
      if (!isOwnCode(this.program, project, file)) continue;
      if (setsUpLoading(workspace, file)) return void workspace.readings?.noteText(file);
      files.push(file);
    }
    const shared = sharedNamespaceOf(workspace, files);
    const parents = this.lackingIn(files, ({ use }) => use === 'extends').filter((usage) => this.isForeign(usage, shared));
    const [first] = parents;
    if (!first) return undefined;
    // Any change to the names that these files use may decide it.
    for (const file of files) workspace.readings?.noteText(file);
    if (files.some((file) => this.startsOwnCode(file) || placement.autoloadedClassIn(file) !== undefined)) return undefined;
    const isPassive = files.length > 1 && !files.some((file) => looksLikeScript(this.program, file));
    const namespaced = parents.find(({ reference }) => reference.name.includes('\\'));
    if (!(namespaced && isPassive) && this.countSigns(files) < FEWEST_SIGNS) return undefined;
    const sign = namespaced ?? first;
    return {
      reason: `nothing here starts this code, which is written for an application that has \`${sign.reference.name}\``,
      location: locate(sign.file, sign.reference),
    };
  }

  private lackingIn(files: readonly string[], isWanted: (reference: Reference) => boolean): Usage[] {
    return files.flatMap((file) => this.program.workspace.facts(file).references
      .filter((reference) => isWanted(reference) && !reference.guards && !builtin(reference.kind, reference.fallback ?? reference.name, ALL_VERSIONS))
      .map((reference) => ({ file, reference })).filter(this.isLacking));
  }

  /** In one of the code's own namespaces, a missing parent lacks its import, or has been renamed or deleted. */
  private isForeign({ file, reference: { name } }: Usage, shared: string): boolean {
    const { workspace, survey } = this.program;
    if (survey.graph.isIncluded(file) || isMisspelling(workspace, file, 'class', name) || lacksImport(workspace, 'class', name)) return false;
    return !name.includes('\\') || !((shared !== '' && name.startsWith(shared)) || hasNamespace(workspace, namespaceOf(name)));
  }

  /** A script that runs the code is the application, which may have forgotten to load a part. A plugin's file may well end by making its own class. */
  private startsOwnCode(file: string): boolean {
    const { workspace } = this.program;
    if (!looksLikeScript(this.program, file)) return false;
    const isFront = basename(file) === 'index.php';
    return workspace.facts(file).references.some(({ within, kind, name, use }) => within === 0 && kind !== 'constant' && isLoadingUse(use)
      && workspace.declarationsOf(kind, name).some((declared) => isFront || (kind === 'class' && declared.file !== file)));
  }

  private countSigns(files: readonly string[]): number {
    const lacking = this.lackingIn(files, ({ use }) => isLoadingUse(use)).map(({ reference }) => reference.fallback ?? reference.name);
    return new Set(lacking).size + Number(files.some((file) => this.needsLoader(file)));
  }

  private needsLoader(file: string): boolean {
    const { workspace } = this.program;
    return workspace.facts(file).references.some(({ kind, name, use }) => kind === 'class' && isLoadingUse(use)
      && workspace.declarationsOf(kind, name).some((declared) => declared.file !== file) && availabilityOf(this.program, file, kind, name).is === 'unloaded');
  }
}

export function outermostOf(workspace: Workspace, file: string): Project {
  const project = workspace.projectOf(file);
  return lineage(project).at(-1) ?? project;
}

/** A composer.json tells how the code is loaded, and has to name what it builds on. */
export function statesRules(program: Judged, outermost: Project): boolean {
  return program.workspace.projects().some(({ manifest }) => manifest?.autoload.some(({ dev }) => !dev) && isOwnCode(program, outermost, manifest.file));
}

export function isOwnCode({ workspace, hosting }: Judged, { root }: Project, file: string): boolean {
  return isWithin(root, file) && !workspace.isTest(file) && !hosting.isBundled(file, root);
}

/** It registers a loader or puts other files together. A plugin's class may fetch its own parts and packages, and a template another. */
export function setsUpLoading(workspace: Workspace, file: string): boolean {
  const facts = workspace.facts(file);
  if (facts.functions.some(({ registersLoader }) => registersLoader)) return true;
  return facts.includes.some(({ within, tail }) => within === 0 && basename(tail) !== 'autoload.php') && !hasParent(facts) && !TEMPLATE.test(workspace.relative(file));
}

/** The longest prefix, up to a backslash, of all the classes that have a namespace. */
function sharedNamespaceOf(workspace: Workspace, files: readonly string[]): string {
  const names = files.flatMap((file) => workspace.facts(file).classes.map(({ name }) => name).filter((name) => name.includes('\\')));
  let shared = namespaceOf(names[0] ?? '');
  while (shared !== '' && !names.every((name) => name.startsWith(`${shared}\\`))) shared = namespaceOf(shared);
  return shared && `${shared}\\`;
}

function hasParent({ classes }: FileFacts): boolean {
  return classes.some(({ parent }) => parent !== undefined);
}

/** One of PHP's own classes, taken to be in the file's namespace. */
function lacksBackslash(workspace: Workspace, file: string, name: string): boolean {
  return name.includes('\\') && builtin('class', shortName(name), ALL_VERSIONS)?.byPrefix === false && workspace.declarationsOf('class', name).length === 0
    && workspace.facts(file).namespaces.some((own) => own.name === namespaceOf(name));
}

import { child, extension } from '../../host/paths.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { expand, type AutoloadRule } from './autoload-rule.ts';
import { exclusionOf, type Exclusion } from './exclusion.ts';

export const SCANNED_EXTENSIONS: readonly string[] = ['php', 'inc', 'hh'];
const VERSION_CONTROL = new Set(['CVS', '_svn', '_darcs']);
/** Links can give a folder more names than could ever be walked. */
const MOST_VISITS = 16;

interface Search {
  rule: AutoloadRule;
  skippedFolder?: string;
  visits: Map<string, number>;
}

export interface ScannedFile {
  /** As walked, through any links. */
  path: string;
  realPath: string;
}

/** Finds files and their classes as Composer's class map generator does. */
export class ClassScanner {
  private readonly exclusions: Exclusion[];
  private readonly outward = new Set<AutoloadRule>();

  constructor(private readonly workspace: Workspace, rules: readonly AutoloadRule[]) {
    this.exclusions = rules.filter(({ kind }) => kind === 'exclude-from-classmap').map((rule) => exclusionOf(workspace.host, rule));
  }

  isExcluded(path: string): boolean {
    return this.exclusions.some((exclusion) => exclusion.matches(path));
  }

  /** Composer takes them in the order of the file system. Here they are sorted. */
  *filesOf(rule: AutoloadRule, skippedFolder?: string): Generator<ScannedFile> {
    const search: Search = { rule, skippedFolder, visits: new Map() };
    for (const path of expand(this.workspace.host, rule.path)) yield* this.walk(search, path, []);
  }

  /** Lexically, so also those in dead branches. An alias is not mapped. */
  classesIn(file: string): string[] {
    const { declarations } = this.workspace.outline(file);
    return [...new Set(declarations.filter(({ kind, keyword }) => kind === 'class' && keyword !== 'class_alias').map(({ name }) => name))];
  }

  /** Whether the rule names a place outside the workspace, or holds a link to one. Such a place is not searched. */
  leadsOutside(rule: AutoloadRule): boolean {
    return this.outward.has(rule);
  }

  private *walk(search: Search, path: string, above: readonly string[]): Generator<ScannedFile> {
    const { rule, skippedFolder, visits } = search;
    const { host } = this.workspace;
    const realPath = host.realPath(path);
    if (realPath === undefined || this.isExcluded(path) || (realPath !== path && this.isExcluded(realPath))) return;
    if ((above.length === 0 || realPath !== path) && !this.workspace.isInSight(realPath)) return void this.outward.add(rule);
    if (host.kind(path) === 'file' && SCANNED_EXTENSIONS.includes(extension(path))) yield { path, realPath };
    if (host.kind(path) !== 'folder' || realPath === skippedFolder || above.includes(realPath)) return;
    const earlier = visits.get(realPath) ?? 0;
    if (earlier >= MOST_VISITS) return;
    visits.set(realPath, earlier + 1);
    for (const { name, kind } of host.list(path)) {
      const isWanted = kind === 'folder' ? !VERSION_CONTROL.has(name) : SCANNED_EXTENSIONS.includes(extension(name));
      if (isWanted && !name.startsWith('.')) yield* this.walk(search, child(path, name), [...above, realPath]);
    }
  }
}

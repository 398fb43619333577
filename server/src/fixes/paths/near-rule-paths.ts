import { distance } from 'fastest-levenshtein';
import { ancestors, basename, child, dirname, isWithin } from '../../host/paths.ts';
import { isPsr, type AutoloadRule, type PsrRule } from '../../loaders/composer/autoload-rule.ts';
import { stemFor } from '../../loaders/psr.ts';
import type { Workspace } from '../../workspace/workspace.ts';

const MOST = 3;

/** What a rule's missing path may have been meant for, likeliest first. */
export function nearRulePaths(workspace: Workspace, rule: AutoloadRule): string[] {
  const files = workspace.files().filter((file) => workspace.projectOf(file).root === rule.base);
  const found = isPsr(rule) ? foldersThatSuit(workspace, rule, files) : [];
  const namesakes = isPsr(rule) ? [] : files.flatMap((file) => [...ancestors(file)])
    .filter((path) => path !== rule.base && isWithin(rule.base, path) && basename(path) === basename(rule.path));
  return [...new Set([...found, ...slipsOf(workspace, rule.path), ...namesakes])].slice(0, MOST);
}

/** The entry beside a missing path whose name is nearly the same. */
export function slipsOf({ host }: Workspace, path: string): string[] {
  const wanted = basename(path).toLowerCase();
  const near = host.list(dirname(path)).map(({ name }) => ({ name, apart: distance(name.toLowerCase(), wanted) }))
    .filter(({ apart }) => apart <= (wanted.length > 4 ? 2 : 1)).sort((a, b) => a.apart - b.apart);
  return near.slice(0, 1).map(({ name }) => child(dirname(path), name));
}

/** The folders from which the rule would find classes, those with the most first. */
function foldersThatSuit(workspace: Workspace, { kind, prefix, base }: PsrRule, files: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const file of files) {
    for (const declaration of workspace.outline(file).declarations) {
      const stem = declaration.kind === 'class' && declaration.name.startsWith(prefix) ? stemFor(kind, prefix, declaration.name) : undefined;
      const folder = stem !== undefined && file.endsWith(`/${stem}.php`) ? file.slice(0, -`/${stem}.php`.length) : undefined;
      if (folder !== undefined && isWithin(base, folder)) counts.set(folder, (counts.get(folder) ?? 0) + 1);
    }
  }
  return [...counts].sort(([, a], [, b]) => b - a).map(([folder]) => folder);
}

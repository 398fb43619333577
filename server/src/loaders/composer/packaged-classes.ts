import { extension, relative } from '../../host/paths.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isPsr } from './autoload-rule.ts';
import type { ComposerProject } from './composer-project.ts';

/**
 * The classes that installed packages seem to have, by the class map and by their files' paths, so that few files are read.
 * `isPackagedClass` has the last word on each.
 */
export function* presumedClasses(workspace: Workspace, { autoloader: { classMap, scanner }, rules, dump, vendorDir }: ComposerProject): Generator<string> {
  yield 'Composer\\InstalledVersions';
  yield* dump?.classMap().keys() ?? [];
  for (const { name } of classMap.scannedClasses()) yield name;
  for (const rule of rules.all) {
    if (!isPsr(rule) || workspace.isOwn(rule.path)) continue;
    for (const { path, realPath } of scanner.filesOf(rule, workspace.host.realPath(vendorDir) ?? vendorDir)) {
      // PSR-0 gives one path to several names.
      if (rule.kind === 'psr-0') yield* scanner.classesIn(realPath);
      else yield rule.prefix + relative(rule.path, path).slice(0, -extension(path).length - 1).replaceAll('/', '\\');
    }
  }
}

/** Composer finds the class, in a file that is not the workspace's own. */
export function isPackagedClass(workspace: Workspace, { autoloader }: ComposerProject, name: string): boolean {
  const { file, madeUp = false } = autoloader.find(name, []);
  return file === undefined ? madeUp : !workspace.isOwn(file) && autoloader.scanner.classesIn(file).includes(name);
}

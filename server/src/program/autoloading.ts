import { lazy } from '../host/lazy.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import type { Attempt } from '../runtime/loader.ts';
import { declaresClass } from '../runtime/loading/autoload.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { KnownLoader } from './loader-binder.ts';
import type { VerdictOf } from './verdict.ts';

/**
 * The verdict on a class that one of the loaders finds. Running a callback is costly, so those before a rule that plainly has the class
 * are left for `exact`: whether one of them finds it first changes no finding.
 */
export function autoloadedBy(workspace: Workspace, loaders: readonly KnownLoader[], name: string, isForTest: boolean): VerdictOf<'autoloaded'> | undefined {
  const firstCallback = loaders.findIndex(({ isCallback }) => isCallback);
  const byRule = firstCallback < 0 ? undefined : firstFind(workspace, loaders.filter(({ isCallback }) => !isCallback), name);
  const isPlain = byRule !== undefined && loaders.indexOf(byRule.loader) > firstCallback
    && workspace.declarationsOf('class', name).every(({ file }) => file === byRule.file)
    && (!byRule.loader.composer || isPlainFind(byRule.loader.composer, byRule, isForTest));
  return isPlain ? { ...byRule, exact: lazy(() => firstFind(workspace, loaders, name) ?? byRule) } : firstFind(workspace, loaders, name);
}

/** The class is not for development only, and its package is required by name. */
export function isPlainFind(composer: ComposerProject, { file, tried }: { file: string; tried: readonly Attempt[] }, isForTest: boolean): boolean {
  const installed = composer.packageOf(file);
  return (isForTest || !tried.at(-1)?.dev) && (!installed || composer.isDeclared(installed));
}

/** Each path that these loaders look at in vain. */
export function missesOf(loaders: readonly KnownLoader[], name: string): Attempt[] {
  const tried: Attempt[] = [];
  for (const loader of loaders) {
    for (const attempt of loader.find(name).tried) {
      if (!tried.some(({ path }) => path === attempt.path)) tried.push(attempt.outcome === 'found' ? { ...attempt, outcome: 'declares-other' } : attempt);
    }
  }
  return tried;
}

function firstFind(workspace: Workspace, loaders: readonly KnownLoader[], name: string): VerdictOf<'autoloaded'> | undefined {
  for (const [position, loader] of loaders.entries()) {
    const { file, tried } = loader.find(name);
    if (file === undefined || !declaresClass(workspace, file, name)) continue;
    return { is: 'autoloaded', name, file, loader, tried: position === 0 ? tried : [...missesOf(loaders.slice(0, position), name), ...tried] };
  }
  return undefined;
}

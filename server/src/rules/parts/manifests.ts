import { dirname } from '../../host/paths.ts';
import type { ComposerProject } from '../../loaders/composer/composer-project.ts';
import type { Composers } from '../../loaders/composer/composers.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import { isFixturePath, isTestPath } from '../../workspace/test-paths.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** All that the rules about Composer need of a program. */
export interface ComposerView {
  workspace: Workspace;
  composers: Composers;
}

/** The project that a composer.json defines. Undefined for one that only serves a test. */
export function projectDefinedBy(
  file: string, { workspace, composers }: ComposerView,
): { composer: ComposerProject; manifest: Manifest } | undefined {
  const composer = composers.of(workspace.projectOf(dirname(file)));
  if (composer?.manifest?.file !== file) return undefined;
  const path = workspace.relative(file);
  return isFixturePath(path) || (isTestPath(path) && !composer.isDumped) ? undefined : { composer, manifest: composer.manifest };
}

/** "a, b, c and 4 more" */
export function someOf(names: readonly string[]): string {
  const shown = names.slice(0, 3).join(', ');
  return names.length > 3 ? `${shown} and ${names.length - 3} more` : shown;
}

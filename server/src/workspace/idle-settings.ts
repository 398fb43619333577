import { matchesGlob } from './globs.ts';
import type { Workspace } from './workspace.ts';

/** One message for each project whose `entryPoints` have patterns that match no file. That is no reason to stop: a build may write the file. */
export function idleSettingsOf(workspace: Workspace): string[] {
  const isIdle = (pattern: string): boolean => workspace.host.kind(pattern) !== 'file' && !workspace.files().some((file) => matchesGlob(pattern, file));
  return workspace.projects().flatMap(({ settings: { entryPoints }, parent }) => {
    const idle = entryPoints === parent?.settings.entryPoints ? [] : entryPoints.filter(isIdle);
    return idle.length === 0 ? [] : `The setting "entryPoints" matches no file with ${idle.map((pattern) => `"${workspace.relative(pattern)}"`).join(', ')}.`;
  });
}

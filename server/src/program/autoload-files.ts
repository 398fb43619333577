import type { ComposerProject } from '../loaders/composer/composers.ts';
import type { Reference } from '../php/facts.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Surveyed } from './surveyed.ts';

/**
 * The `vendor/autoload.php` that a script should include for a name which one of its files uses. Of those that have the name, the script's own
 * comes first: that of a bundled library or of a part of the project would bring other versions, and none of the rest.
 */
export function autoloadFileFor({ composers, survey }: Surveyed, script: string, file: string, { kind, name }: Reference, declared: readonly Declared[]): string | undefined {
  const declares = (path: string): boolean => declared.some((one) => survey.graph.leadingTo(one.file).has(path));
  const hasName = (composer: ComposerProject): boolean =>
    (kind === 'class' && composer.find(name, []).file !== undefined) || composer.files().some(({ path }) => declares(path));
  const bundled = survey.loaders.of(script).flatMap(({ composer }) => composer ?? []);
  return [...composers.loading(script), ...composers.loading(file), ...bundled].find(hasName)?.autoloadFile;
}

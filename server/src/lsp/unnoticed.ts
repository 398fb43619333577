import type { Diagnostic, Engine } from '../engine.ts';
import type { Host } from '../host/host.ts';

const ABOUT_MISSING_FILES = new Set(['unresolved-include', 'unresolved-class', 'never-loaded', 'invalid-autoload-rule']);

/**
 * The files that these diagnostics take for missing, though they are on the disk by now. Watchers lose most events in
 * folders that were just made or moved in.
 */
export function unnoticedFiles(engine: Engine, diagnostics: readonly Diagnostic[], remembered: Host, fresh: Host): string[] {
  return diagnostics.filter(({ code }) => ABOUT_MISSING_FILES.has(code))
    .flatMap((diagnostic) => diagnostic.lacks ?? pathsTried(engine, diagnostic))
    .filter((path) => remembered.kind(path) === undefined && fresh.kind(path) !== undefined);
}

function pathsTried(engine: Engine, { location }: Diagnostic): string[] {
  const description = engine.describe(location.file, location.start);
  switch (description?.about) {
    case 'include': return description.tried;
    case 'name': return description.explanation.tried.map(({ path }) => path);
    case 'rule': return description.paths.map(({ path }) => path);
    default: return [];
  }
}

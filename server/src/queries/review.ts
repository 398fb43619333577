import type { Retaken } from '../program/retake/retaker.ts';
import type { Rewalked } from '../program/retake/short-walks.ts';
import { unusedSuppression } from '../rules/unused-suppression.ts';
import type { PathReview, Review } from './answers.ts';
import { diagnose } from './diagnose.ts';

/** One run that comes to an include is enough for these. */
export const ABOUT_PATHS: readonly string[] = ['unresolved-include', 'case-mismatch', 'backslash-path'];

/** Undefined unless the retake holds for the file. */
export function review(retaken: Retaken | undefined, file: string, log: (message: string) => void): Review | undefined {
  if (!retaken?.files.has(file)) return undefined;
  const isComplete = !retaken.unfinished.has(file);
  const diagnostics = diagnose(retaken.program, file, { log }).filter(({ code }) => isComplete || code !== unusedSuppression.code);
  return { diagnostics, isComplete };
}

export function reviewPaths({ program, sites }: Rewalked, file: string, log: (message: string) => void): PathReview {
  const starts = new Set(sites.map(({ path }) => path.start));
  return {
    diagnostics: diagnose(program, file, { codes: ABOUT_PATHS, log }).filter(({ location }) => starts.has(location.start)),
    replaces: (code, start) => ABOUT_PATHS.includes(code) && sites.some((site) => site.start <= start && start < site.end),
  };
}

import type { FileFacts } from '../php/facts.ts';
import type { Retaken } from '../program/retake/retaker.ts';
import type { Rewalked } from '../program/retake/short-walks.ts';
import { unusedSuppression } from '../rules/unused-suppression.ts';
import type { Diagnostic, PathReview, Review } from './answers.ts';
import { diagnose } from './diagnose.ts';

/** One run that comes to an include is enough for these. */
const ABOUT_PATHS: readonly string[] = ['unresolved-include', 'case-mismatch', 'backslash-path'];
/** A path without an extension is still being typed. */
const COMPLETE_PATH = /\.\w{3,}$/;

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
    diagnostics: diagnose(program, file, { codes: ABOUT_PATHS, log })
      .filter(({ location, lacks }) => starts.has(location.start) && (lacks?.some((path) => COMPLETE_PATH.test(path)) ?? true)),
    replaces: (code, start) => ABOUT_PATHS.includes(code) && sites.some((site) => site.start <= start && start < site.end),
  };
}

/** What was foreseen for an earlier text stays on show as long as its include is there. */
export function foreseenPaths({ includes }: FileFacts, diagnostics: Diagnostic[]): PathReview {
  return { diagnostics, replaces: (code, start) => ABOUT_PATHS.includes(code) && !includes.some(({ path, silenced }) => path.start === start && !silenced) };
}

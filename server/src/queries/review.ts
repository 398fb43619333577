import type { Retaken } from '../program/retake/retaker.ts';
import { unusedSuppression } from '../rules/unused-suppression.ts';
import type { Review } from './answers.ts';
import { diagnose } from './diagnose.ts';

/** Undefined unless the retake holds for the file. */
export function review(retaken: Retaken | undefined, file: string, log: (message: string) => void): Review | undefined {
  if (!retaken?.files.has(file)) return undefined;
  const isComplete = !retaken.unfinished.has(file);
  const diagnostics = diagnose(retaken.program, file, { log }).filter(({ code }) => isComplete || code !== unusedSuppression.code);
  return { diagnostics, isComplete };
}

import type { Span } from '../php/facts.ts';

/** A stretch of a file, which is named by its real path. */
export interface Location extends Span {
  file: string;
}

export function locate(file: string, { start, end }: Span): Location {
  return { file, start, end };
}

export function startTogether(a: Location | undefined, b: Location | undefined): boolean {
  return a !== undefined && a.file === b?.file && a.start === b.start;
}

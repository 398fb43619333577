import type { Conditional } from '../../runtime/trace.ts';
import type { Finding } from '../rule.ts';

/** A fault behind a check for something that only an extension could bring is one that PHP has elsewhere. */
export function whereReached({ needs }: Conditional, finding: Finding): Finding {
  if (needs === undefined) return finding;
  return { ...finding, severity: 'warning', message: `${finding.message} This code runs only where an extension supplies \`${needs}\`.` };
}

/** Those that no such check hides come first, so that they stand for their place. */
export function surestFirst<T extends { event: Conditional }>(happenings: readonly T[]): T[] {
  return happenings.toSorted((a, b) => Number(a.event.needs !== undefined) - Number(b.event.needs !== undefined));
}

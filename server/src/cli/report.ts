import type { Diagnostic, Fix, Severity, Summary } from '../engine.ts';
import { EXIT, type ExitStatus } from './context.ts';
import type { Place, Places } from './places.ts';
import { counted } from './terminal.ts';

/** What every format of `check` prints. Fixes and the summary cost time, so a format asks for them. */
export interface Report {
  entries: Entry[];
  summary(): Summary;
  /** How many findings the baseline holds back. */
  baselined: number;
}

/** A diagnostic, as far as a report needs it. */
export interface Reported extends Omit<Diagnostic, 'fixes'> {
  fixes(): Pick<Fix, 'title' | 'safe' | 'needsChoice'>[];
}

export interface Entry extends Place, Pick<Reported, 'code' | 'severity' | 'message' | 'fixes'> {
  related: (Place & { message: string })[];
}

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info', 'hint'];

/** Sorted by file, line, column and code. */
export function entriesOf(diagnostics: readonly Reported[], places: Places): Entry[] {
  return diagnostics.map((diagnostic): Entry => ({
    ...places.of(diagnostic.location),
    code: diagnostic.code,
    severity: diagnostic.severity,
    message: diagnostic.message,
    related: diagnostic.related.map(({ location, message }) => ({ ...places.of(location), message })),
    fixes: () => diagnostic.fixes(),
  })).sort((a, b) => compare(a.file, b.file) || a.line - b.line || a.column - b.column || compare(a.code, b.code));
}

export function statusOf(findings: readonly { severity: Severity }[], failOn: Severity): ExitStatus {
  return findings.some(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failOn)) ? EXIT.findings : EXIT.clean;
}

/** As "2 errors, 1 hint". */
export function tally(findings: readonly { severity: Severity }[]): string {
  return SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  }).join(', ');
}

/** By code unit, so that the order is the same in every locale. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

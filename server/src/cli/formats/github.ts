import type { Entry, Report } from '../report.ts';
import { lines, printable } from '../terminal.ts';

const COMMAND = { error: 'error', warning: 'warning', info: 'notice', hint: 'notice' };

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGithub({ entries }: Report): string {
  return lines(entries.map(annotation));
}

function annotation({ code, severity, message, file, line, column, endLine, endColumn, related }: Entry): string {
  // GitHub takes columns only within one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const properties = Object.entries({ file, line, endLine, ...columns, title: code })
    .map(([key, value]) => `${key}=${escape(String(value)).replace(/[:,]/g, encodeURIComponent)}`);
  const text = [message, ...related.map((other) => `${other.file}:${other.line}: ${other.message}`)];
  return `::${COMMAND[severity]} ${properties.join(',')}::${text.map(escape).join('%0A')}`;
}

function escape(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

import type { Report } from '../report.ts';
import { json } from '../terminal.ts';

export function formatJson({ entries, summary }: Report): string {
  const { files, entryPoints, includes: { total, resolved } } = summary();
  return json({
    version: 1,
    diagnostics: entries.map(({ code, severity, message, file, line, column, endLine, endColumn, related, fixes }) => ({
      code, severity, message, file, line, column, endLine, endColumn,
      related: related.map((other) => ({ file: other.file, line: other.line, column: other.column, message: other.message })),
      fixes: fixes().map(({ title, safe }) => ({ title, safe })),
    })),
    summary: { files, entryPoints, includes: { total, resolved } },
  });
}

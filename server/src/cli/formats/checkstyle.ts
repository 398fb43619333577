import type { Report } from '../report.ts';
import { lines, printable } from '../terminal.ts';

const LEVEL = { error: 'error', warning: 'warning', info: 'info', hint: 'info' };
const ENTITIES = new Map([['&', '&amp;'], ['<', '&lt;'], ['>', '&gt;'], ['"', '&quot;']]);

export function formatCheckstyle({ entries }: Report): string {
  return lines([
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<checkstyle version="4.3">',
    ...entries.flatMap(({ file, line, column, severity, message, code }, index) => [
      ...entries[index - 1]?.file === file ? [] : [`  <file ${attributes({ name: file })}>`],
      `    <error ${attributes({ line, column, severity: LEVEL[severity], message, source: `loadstone.${code}` })}/>`,
      ...entries[index + 1]?.file === file ? [] : ['  </file>'],
    ]),
    '</checkstyle>',
  ]);
}

/** XML cannot hold most control characters, even as entities. */
function attributes(values: Record<string, string | number>): string {
  const escape = (text: string): string => printable(text).replace(/[&<>"]/g, (character) => ENTITIES.get(character) ?? character);
  return Object.entries(values).map(([name, value]) => `${name}="${escape(String(value))}"`).join(' ');
}

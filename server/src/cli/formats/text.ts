import { preferredOf, type Severity } from '../../engine.ts';
import type { Context } from '../context.ts';
import { tally, type Entry, type Report } from '../report.ts';
import { colorsFor, counted, lines, printable, type Colors } from '../terminal.ts';
import { excerpt } from './excerpt.ts';

const COLOR = { error: 'red', warning: 'yellow', info: 'blue', hint: 'cyan' } as const satisfies Record<Severity, keyof Colors>;

export async function formatText({ entries, summary, baselined }: Report, context: Context): Promise<string> {
  const colors = colorsFor(context);
  const body: string[] = [];
  const fixable = { safe: 0, unsafe: 0 };
  for (const entry of entries) {
    const fixes = entry.fixes();
    const preferred = preferredOf(fixes);
    if (preferred) fixable[preferred.safe ? 'safe' : 'unsafe']++;
    const offers = fixes.map(({ title, safe, needsChoice }, index) =>
      `  ${colors.green(index === 0 ? 'fix:' : ' or:')} ${printable(title)}${safe ? '' : colors.dim(needsChoice ? ' (unsafe, by hand)' : ' (unsafe)')}`);
    body.push(...await describe(entry, colors), ...offers, '');
  }
  const known = baselined > 0 ? ` The baseline holds ${counted(baselined, 'finding')}.` : '';
  return lines([
    ...body,
    `${colors.bold(`${tally(entries) || 'No findings'} in ${counted(summary().files, 'file')}.`)}${known}`,
    ...fixable.safe > 0 ? [`${counted(fixable.safe, 'finding has', 'findings have')} a safe fix: loadstone fix`] : [],
    ...fixable.unsafe > 0
      ? [`${counted(fixable.unsafe, 'finding has', 'findings have')} a fix to review: loadstone fix --unsafe --diff`]
      : [],
  ]);
}

async function describe(entry: Entry, colors: Colors): Promise<string[]> {
  const paint = colors[COLOR[entry.severity]];
  const gutter = (label: string): string => colors.dim(`  ${label.padStart(String(entry.line).length)} |`);
  const { text, indent, width } = await excerpt(entry);
  const where = ({ file, line, column }: Entry['related'][number] | Entry): string => `${printable(file)}:${line}:${column}:`;
  return [
    `${colors.bold(where(entry))} ${paint(`${entry.severity} ${entry.code}:`)} ${printable(entry.message)}`,
    ...text === '' ? [] : [`${gutter(String(entry.line))} ${text}`, `${gutter('')} ${' '.repeat(indent)}${paint('^'.repeat(width))}`],
    ...entry.related.map((related) => `  ${colors.dim(where(related))} ${printable(related.message)}`),
  ];
}

import type { Context } from '../context.ts';
import { compare } from '../report.ts';
import { Session, type SessionOptions } from '../session.ts';
import { json, lines, printable } from '../terminal.ts';

export interface ClassmapOptions extends SessionOptions {
  format: 'text' | 'json';
}

export async function classmap(path: string, options: ClassmapOptions, context: Context): Promise<void> {
  const session = new Session([path], options, context);
  await session.index();
  const places = session.places();
  const classes = [...session.engine.classmap(session.existing(path))]
    .map(([name, file]) => [name, places.path(file)] as const)
    .sort(([a], [b]) => compare(a, b));
  context.stdout.write(options.format === 'json'
    ? json(Object.fromEntries(classes))
    : lines(classes.map((entry) => entry.map(printable).join('\t'))));
}

import type { Explanation } from '../../engine.ts';
import { Failure, type Context } from '../context.ts';
import type { Places } from '../places.ts';
import { Session, type SessionOptions } from '../session.ts';
import { colorsFor, json, lines, printable } from '../terminal.ts';

export interface WhyOptions extends SessionOptions {
  format: 'text' | 'json';
  from?: string;
}

const VERDICT = { yes: 'loads', no: 'does not load', unknown: 'may or may not load' };
const COLOR = { yes: 'green', no: 'red', unknown: 'yellow' } as const;
const OUTCOME = {
  'found': 'found',
  'missing': 'missing',
  'other-case': 'exists in another letter case',
  'declares-other': 'does not declare it',
};

export async function why(name: string, options: WhyOptions, context: Context): Promise<void> {
  if (/^[\s\\]*$/.test(name)) throw new Failure('NAME is empty. Give a class, function or constant.');
  const session = new Session([options.from ?? '.'], options, context);
  await session.index();
  const explanation = session.engine.explain(name, options.from === undefined ? undefined : session.existing(options.from));
  context.stdout.write(options.format === 'json' ? asJson(explanation, session.places()) : asText(explanation, session.places(), context));
}

function asJson({ name, answer, reason, declaration, tried }: Explanation, places: Places): string {
  return json({
    name,
    file: declaration && answer !== 'no' ? places.path(declaration.file) : null,
    tried: tried.map(({ loader, path, outcome }) => ({ loader, path: places.path(path), outcome })),
    unknown: answer === 'unknown' ? reason : undefined,
  });
}

function asText(explanation: Explanation, places: Places, context: Context): string {
  const { name, kind, answer, reason, declaration, source, package: owner, tried, others } = explanation;
  const colors = colorsFor(context);
  const from = declaration && answer !== 'no' ? ` from ${places.label(declaration)}` : '';
  const section = (title: string, items: string[]): string[] =>
    (items.length > 0 ? ['', `${title}:`, ...items.map((item) => `  ${item}`)] : []);
  const details = [
    reason,
    ...source ? [`See ${places.label(source)}`] : [],
    ...owner ? [`Package: ${owner.name} ${owner.version}`] : [],
    ...section('Tried, in order', tried.map(({ loader, path, outcome }) => `${places.path(path)}: ${OUTCOME[outcome]} (${loader})`)),
    ...section('Declared, but not loaded, in', others.map((other) => places.label(other))),
  ];
  return lines([colors[COLOR[answer]](printable(`The ${kind} ${name} ${VERDICT[answer]}${from}`)), ...details.map(printable)]);
}

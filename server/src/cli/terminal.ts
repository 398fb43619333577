import picocolors from 'picocolors';
import { asLatin1, jsonAsLatin1 } from '../host/stray-bytes.ts';
import type { Context } from './context.ts';

export type Colors = ReturnType<typeof picocolors.createColors>;

/** Control characters, and those that break a line or reorder its text. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Surrogate}\u2028\u2029\ufeff\ufffe\uffff]/gu;

/** Text from the workspace, made unable to steer a terminal or to start a line of its own. */
export function printable(text: string): string {
  return asLatin1(text).replace(UNPRINTABLE, (character) => `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`);
}

/** JSON that is as harmless in a terminal, and still parses to the same value. */
export function json(value: unknown): string {
  const escape = (character: string): string =>
    (character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `${jsonAsLatin1(JSON.stringify(value, undefined, 2)).replace(UNPRINTABLE, escape)}\n`;
}

export function lines(texts: readonly string[]): string {
  return texts.map((text) => `${text}\n`).join('');
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** One line on standard error. */
export function tell({ stderr }: Context, message: string): void {
  stderr.write(`loadstone: ${printable(message)}\n`);
}

export function colorsFor({ env, stdout }: Context): Colors {
  if (env.NO_COLOR) return picocolors.createColors(false);
  return picocolors.createColors(env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : stdout.isTTY === true && env.TERM !== 'dumb');
}

/** A line on a terminal's standard error that is overwritten as the work goes on. */
export class Progress {
  private shown = '';

  constructor(private readonly context: Context) {}

  show(activity: string, done: number, total: number): void {
    this.draw(`${activity} ${counted(total, 'file')}: ${Math.floor((100 * done) / Math.max(total, 1))}%`);
  }

  clear(): void {
    this.draw('');
  }

  private draw(line: string): void {
    const { env, stderr } = this.context;
    if (line === this.shown || !stderr.isTTY || env.TERM === 'dumb') return;
    this.shown = line;
    stderr.write(`\r${line}\x1b[K`);
  }
}

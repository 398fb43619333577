import { LineIndex } from '../../host/line-index.ts';
import type { Program } from '../../program/program.ts';
import { pinpoint } from '../../program/variables/sources.ts';
import type { Holder } from '../../runtime/scopes/events.ts';
import type { Location } from '../../workspace/location.ts';
import type { Related } from '../rule.ts';

/** "lib/common.php:2" */
export function placeName({ workspace }: Program, { file, start }: Location): string {
  return `${workspace.relative(file)}:${lineOf(workspace.text(file), start)}`;
}

/** "on line 2" in the file of the report, else "at lib/common.php:2". */
export function where(program: Program, location: Location, file: string): string {
  return location.file === file ? `on line ${lineOf(program.workspace.text(file), location.start)}` : `at ${placeName(program, location)}`;
}

/** The variable itself, where the location is a function's head or a call that names it. */
export function exactly(program: Program, location: Location, name: string): Location {
  return pinpoint(program, location, name) ?? location;
}

/** "`Uses::file()`", "a closure" */
export function holderName({ workspace }: Program, { by, file, within }: Holder): string {
  if (by !== 'function') return by === 'autoload' ? 'the autoloader' : 'the function that runs Composer’s `files`';
  const { functions, classes } = workspace.facts(file);
  const code = functions[within];
  if (!code?.name) return 'a closure';
  const owner = code.kind === 'method' ? classes[code.owner ?? -1]?.name : undefined;
  return `\`${owner ? `${owner}::` : ''}${code.name}()\``;
}

export function includesAlong(through: readonly Location[]): Related[] {
  return through.map((location) => ({ location, message: 'This include leads there.' }));
}

/** Two ways through a program often begin alike. */
export function withoutRepeats(related: readonly Related[]): Related[] {
  const isAt = (a: Location, b: Location): boolean => a.file === b.file && a.start === b.start;
  return related.filter(({ location }, index) => related.findIndex((other) => isAt(other.location, location)) === index);
}

function lineOf(text: string | undefined, offset: number): number {
  return new LineIndex(text ?? '').positionAt(offset).line + 1;
}

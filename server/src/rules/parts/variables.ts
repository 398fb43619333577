import { LineIndex } from '../../host/line-index.ts';
import type { Program } from '../../program/program.ts';
import { pinpoint } from '../../program/variables/sources.ts';
import type { Holder } from '../../runtime/scopes/events.ts';
import type { Location } from '../../workspace/location.ts';
import type { Related } from '../rule.ts';

const lineIndexes = new WeakMap<Program, Map<string, LineIndex>>();

/** "lib/common.php:2" */
export function placeName(program: Program, location: Location): string {
  return `${program.workspace.relative(location.file)}:${lineOf(program, location)}`;
}

/** "on line 2" in the file of the report, else "at lib/common.php:2". */
export function where(program: Program, location: Location, file: string): string {
  return location.file === file ? `on line ${lineOf(program, location)}` : `at ${placeName(program, location)}`;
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

function lineOf(program: Program, { file, start }: Location): number {
  const ofProgram = lineIndexes.get(program) ?? new Map<string, LineIndex>();
  const lines = ofProgram.get(file) ?? new LineIndex(program.workspace.text(file) ?? '');
  lineIndexes.set(program, ofProgram.set(file, lines));
  return lines.positionAt(start).line + 1;
}

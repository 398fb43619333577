import type { Overwritten } from '../../runtime/scopes/events.ts';
import { accessesOf, mayWrite, usageOf } from '../../runtime/scopes/usage.ts';
import { locate, type Location } from '../../workspace/location.ts';
import { anyOf } from '../../workspace/readings.ts';
import { codeAfter, codeIn } from '../../workspace/wording.ts';
import { functionAt } from '../file-tables.ts';
import type { Happening } from '../happenings.ts';
import type { Program } from '../program.ts';
import { isSetInDeadEnd } from './dead-ends.ts';
import { globalsOf } from './globals.ts';
import { readLimit } from './limits.ts';
import { isReadInOtherCase } from './other-cases.ts';

/** White space, or a string, whose own white space counts. */
const SPACING = /('[^']*'|"[^"]*")|\s+/g;
const REQUEST = String.raw`\$_(?:GET|POST|REQUEST|COOKIE|SERVER)\s*\[`;
const ASSIGNED_VALUE = /^\s*=([^;]+);/;
const VARIABLE = new RegExp(String.raw`(?!${REQUEST})\$(\w*)`, 'g');
const REQUEST_ELEMENT = new RegExp(String.raw`${REQUEST}[^\]]*\]`, 'g');

/** For each include in the file and each variable that it overwrites by accident, the first read that suffers. */
export function clobbersIn(program: Program, file: string): Happening<'overwritten'>[] {
  const found = new Map<string, Happening<'overwritten'>>();
  const judged = new Set<string>();
  const isWithinLimit = readLimit();
  for (const happening of program.happenings.in(file, 'overwritten')) {
    const { event } = happening;
    const key = `${event.overwrite.include.site} ${event.name}`;
    const readKey = `${key} ${event.read.start} ${event.read.file}`;
    if (found.has(key) || judged.has(readKey) || !isWithinLimit(key, readKey)) continue;
    const { set, include } = event.overwrite;
    const isHarmless = mayHaveOwnValue(program, event) || isMeant(program, event) || isSetInDeadEnd(program.workspace, set, include)
      || isReadInOtherCase(program, event);
    if (!isHarmless) found.set(key, happening);
    judged.add(readKey);
  }
  return [...found.values()];
}

/** The reader assigns the variable on some path after the include, and that is the value that it is after. */
function mayHaveOwnValue({ workspace }: Program, { file, name, overwrite, read }: Overwritten): boolean {
  const facts = workspace.facts(read.file);
  const include = read.file === file ? facts.includes[overwrite.include.site] : undefined;
  const accesses = accessesOf(usageOf(facts, include?.within ?? 0), name);
  const step = accesses.find(({ start }) => start === read.start)?.step ?? 0;
  return accesses.some((access) => access.kind === 'assign' && access.step < step && access.start > (include?.start ?? -1));
}

/** No one means a loop variable for others. Any other variable may be one that the program shares, or that both files work out alike. */
function isMeant(program: Program, event: Overwritten): boolean {
  const { name, isImported, overwrite: { by } } = event;
  if (usageOf(program.workspace.facts(by.file), 0).loopVariables.has(name)) return false;
  if (needsNewValue(program, event) || readsNewKey(program, event)) return true;
  const isReliedOn = program.happenings.all('crossing')
    .some(({ event }) => event.name === name && !event.isOverwritten && event.file !== by.file && event.origins.every(({ file }) => file === by.file));
  return isReliedOn || (!isImported && globalsOf(program).isImported(name)) || isSameValue(program, event);
}

function isSameValue(program: Program, { file, overwrite: { set, by, include } }: Overwritten): boolean {
  const value = fixedValueAt(program, set);
  if (value === undefined || value !== fixedValueAt(program, by)) return false;
  // A page hands a parameter to another by writing it into the request.
  const { workspace } = program;
  const between = { file, start: set.file === file ? set.end : 0, end: workspace.facts(file).includes[include.site]?.start ?? 0 };
  return (value.match(REQUEST_ELEMENT) ?? []).every((element) => !new RegExp(`${anyOf([element])}\\s*\\.?=(?!=)`).test(codeIn(workspace, between)));
}

/** The read takes the variable for an object, and the value that is lost was an array. */
function needsNewValue({ workspace }: Program, { read, overwrite: { set } }: Overwritten): boolean {
  return /^\s*=\s*(\(array\)|array\s*\(|\[)/i.test(codeAfter(workspace, set)) && /^\s*\??->/.test(codeAfter(workspace, read));
}

/** The read takes an element whose key the overwriting file has, and another included file, which set the lost value, has not. */
function readsNewKey({ workspace }: Program, { read, overwrite: { set, by } }: Overwritten): boolean {
  const key = /^\s*\[\s*(['"])(\w+)\1/.exec(codeAfter(workspace, read))?.[2];
  if (key === undefined || set.file === read.file) return false;
  const word = new RegExp(`\\b${key}\\b`);
  return word.test(workspace.text(by.file) ?? '') && !word.test(workspace.text(set.file) ?? '');
}

/** The text of the assigned value, if it means the same in any file and at any time of one request. */
function fixedValueAt(program: Program, variable: Location, isInner = false): string | undefined {
  const value = ASSIGNED_VALUE.exec(codeAfter(program.workspace, variable))?.[1];
  if (value === undefined || /__[A-Z]+__|\bnew\b/.test(value)) return undefined;
  const inner = [...value.matchAll(VARIABLE)].map(([, name = '']) => (isInner ? undefined : onlyValueOf(program, name, variable)));
  return inner.includes(undefined) ? undefined : [value.replace(SPACING, '$1').replace(/^(\(string\))?\\?/i, ''), ...inner].join(';');
}

/** The fixed value that the top level has given a variable above a place, and that is its only one, with no include in between. */
function onlyValueOf(program: Program, name: string, { file, start }: Location): string | undefined {
  const facts = program.workspace.facts(file);
  const [only, ...others] = functionAt(facts, start) === 0 ? accessesOf(usageOf(facts, 0), name).filter(mayWrite) : [];
  const isSettled = only?.kind === 'assign' && others.length === 0 && !only.isConditional && only.start < start
    && !facts.includes.some((include) => include.within === 0 && only.start < include.start && include.start < start);
  return isSettled ? fixedValueAt(program, locate(file, only), true) : undefined;
}

import { basename, dirname, extension, resolve } from '../host/paths.ts';
import { namespaceOf, shortName } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import { stringsOf } from '../runtime/values/elements.ts';
import type { Completion } from './answers.ts';

/** An include up to the cursor, as text, since a half-typed one does not parse. */
const INCLUDE = /\b(?:require|include)(?:_once)?\s*\(?\s*(?:([^;'"]*?)\s*\.\s*)?['"]([^'"$]*)$/i;

export function complete(program: Program, file: string, offset: number): Completion[] {
  const text = program.workspace.text(file) ?? '';
  const line = /[^\r\n]*$/.exec(text.slice(Math.max(0, offset - 500), offset))?.[0] ?? '';
  const include = INCLUDE.exec(line);
  if (include) return paths(program, file, offset, include[1], include[2] ?? '');
  const isEmpty = /^\s*(<\??(ph?p?)?)?\s*$/.test(text);
  const typed = /^\s*(?:<\?php\s+)?namespace\s+([\w\\\u0080-\uffff]*)$/.exec(line)?.[1];
  if (!isEmpty && typed === undefined) return [];
  const names = [...new Set(program.namingRules(file).flatMap((rule) => rule.nameFor(file, '') ?? []))];
  if (typed !== undefined) {
    return names.map(namespaceOf).filter(Boolean).map((label) => ({ kind: 'namespace', label, text: label, start: offset - typed.length, end: offset }));
  }
  return names.map((name) => ({ kind: 'skeleton', label: `class ${name}`, text: skeleton(name), start: 0, end: text.length }));
}

function skeleton(name: string): string {
  return `<?php\n\n${namespaceOf(name) === '' ? '' : `namespace ${namespaceOf(name)};\n\n`}class ${shortName(name)}\n{\n}\n`;
}

function paths(program: Program, file: string, offset: number, prefix: string | undefined, typed: string): Completion[] {
  const { workspace } = program;
  const cut = typed.lastIndexOf('/') + 1;
  const base = prefix === undefined ? `${dirname(file)}/` : valueOf(program, file, prefix);
  if (base === undefined) return [];
  const folder = resolve(dirname(file), base + typed.slice(0, cut));
  if (!workspace.contains(folder) || !workspace.isInSight(folder)) return [];
  const slash = cut === 0 && !base.endsWith('/') ? '/' : '';
  const { fileExtensions } = workspace.projectOf(file).settings;
  return workspace.host.list(folder)
    .filter(({ name, kind }) => !name.startsWith('.') && (kind === 'folder' || fileExtensions.includes(extension(name))))
    .filter(({ name }) => folder !== dirname(file) || name !== basename(file))
    .map(({ name, kind }) => ({
      kind: kind === 'folder' ? 'folder' : 'file', label: name, text: `${slash}${name}${kind === 'folder' ? '/' : ''}`,
      start: offset - (typed.length - cut), end: offset,
    }));
}

/** The text of a chain of `__DIR__`, `dirname(…)` and constants. */
function valueOf(program: Program, file: string, code: string): string | undefined {
  const parts = code.split('.').map((part) => part.trim()).map((part) => {
    const call = /^dirname\s*\((.*?)(?:,\s*(\d))?\s*\)$/i.exec(part);
    const inner = call ? valueOf(program, file, call[1] ?? '') : undefined;
    if (call) return inner && resolve(inner, '../'.repeat(Number(call[2] ?? 1)));
    if (/^__(DIR|FILE)__$/i.test(part)) return /DIR/i.test(part) ? dirname(file) : file;
    if (part === 'DIRECTORY_SEPARATOR') return '/';
    const cell = program.survey.runtime.state.symbol('constant', part.replace(/^\\/, ''));
    return program.survey.walks.flatMap((walk) => stringsOf(walk.get(cell)?.value))[0];
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}

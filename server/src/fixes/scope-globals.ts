import type { Program } from '../program/program.ts';
import type { Trap, Unset } from '../runtime/scopes/events.ts';
import type { Fix, TextChange } from './edit.ts';
import { SourceFile } from './source-file.ts';
import { type Change, combine, fixInFile, inFile } from './text/changes.ts';
import { indentAt, indentUnitOf, insertBelow, startsLine } from './text/layout.ts';
import { addStatement, isHead, statementsBefore } from './text/statements.ts';

/** Lets a read in a function, or in a file that a function includes, see the global. */
export function addGlobal(program: Program, read: Unset): Fix[] {
  const changes = importFor(program, read);
  return changes ? [{ title: `Add global $${read.name}`, safe: false, edit: () => combine({ changes: changes() }) }] : [];
}

/** Gives a function's own variable its first value. */
export function initialiseLocal({ workspace }: Program, { file, within, name }: Unset, value: string): Fix[] {
  const bodyStart = workspace.facts(file).functions[within]?.bodyStart;
  const statement = `$${name} = ${value}`;
  return bodyStart ? [fixInFile(`Start with ${statement}`, false, file, () => [atTopOfBody(new SourceFile(workspace, file), bodyStart, `${statement};`)])] : [];
}

/** Makes the variable a global where it is set, and lets the read see that. */
export function releaseTrapped(program: Program, read: Unset, { set }: Trap): Fix[] {
  const { workspace } = program;
  const reader = read.holder && !read.imported ? importFor(program, read) : (): TextChange[] => [];
  if (!reader || !workspace.isReported(set.file)) return [];
  const declare = (): TextChange[] => inFile(set.file, atTopOfFile(new SourceFile(workspace, set.file), set.start, read.name));
  const title = `Declare $${read.name} global in ${workspace.relative(set.file)}`;
  return [{ title, safe: false, edit: () => combine({ changes: [...declare(), ...reader()] }) }];
}

function importFor({ workspace }: Program, { file, start, within, name, holder }: Unset): (() => TextChange[]) | undefined {
  const bodyStart = holder && workspace.isReported(holder.file) ? workspace.facts(holder.file).functions[holder.within]?.bodyStart : undefined;
  if (holder && bodyStart) return () => inFile(holder.file, [atTopOfBody(new SourceFile(workspace, holder.file), bodyStart, `global $${name};`)]);
  return within === 0 ? () => inFile(file, atTopOfFile(new SourceFile(workspace, file), start, name)) : undefined;
}

function atTopOfBody(source: SourceFile, bodyStart: number, statement: string): Change {
  const { text } = source;
  const first = source.code[source.codeIndexAt(bodyStart)];
  const indent = first && startsLine(text, first.start) ? indentAt(text, first.start) : indentAt(text, bodyStart) + indentUnitOf(text);
  return insertBelow(text, bodyStart, [statement], indent);
}

function atTopOfFile(source: SourceFile, offset: number, name: string): Change[] {
  const before = statementsBefore(source, offset);
  const firstCode = before.findIndex((statement) => !isHead(source, statement));
  return addStatement(source, (firstCode < 0 ? before : before.slice(0, firstCode)).at(-1), `global $${name};`);
}

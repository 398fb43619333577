import type { Program } from '../program/program.ts';
import { guardAll } from './declarations.ts';
import type { Fix } from './edit.ts';
import { hasUnguardedDeclarations, includeAt } from './include-sites.ts';
import { SourceFile } from './source-file.ts';
import { fixInFile, inFile, replace } from './text/changes.ts';

export function dropOnce(program: Program, file: string, site: number): Fix[] {
  const { workspace } = program;
  const [, { start, keyword }] = includeAt(workspace, file, site);
  const targets = program.includeTargets(file, site);
  const declaring = targets.filter((target) => hasUnguardedDeclarations(workspace.facts(target)));
  const guards = guardsFor(program, declaring);
  if (!keyword.endsWith('_once') || !guards) return [];
  const onlyReturns = (target: string): boolean => {
    const first = new SourceFile(workspace, target).statements
      .find((statement) => !/^(?:declare|namespace|use)$/.test(statement.keyword));
    return first?.keyword === 'return';
  };
  const plain = keyword.replace('_once', '');
  const suffix = { start: start + plain.length, end: start + keyword.length };
  if (declaring.length === 0) return [fixInFile(`Use ${plain}`, targets.length > 0 && targets.every(onlyReturns), file, () => [replace(suffix, '')])];
  const changes = [...inFile(file, [replace(suffix, '')]), ...guards];
  return [{ title: `Use ${plain}, and guard the file’s declarations`, safe: false, edit: () => ({ changes }) }];
}

/** A template that prints on every include would print only the first time with `_once`. */
export function guardTemplate(program: Program, file: string): Fix[] {
  const { workspace } = program;
  const prints = workspace.facts(file).signs.hasMarkup
    || new SourceFile(workspace, file).statements.some(({ keyword }) => /^(?:echo|printf?|<\?=)$/.test(keyword));
  const changes = prints ? guardsFor(program, [file]) : undefined;
  return changes?.length ? [{ title: `Guard the declarations in ${workspace.relative(file)}`, safe: false, edit: () => ({ changes }) }] : [];
}

function guardsFor(program: Program, files: readonly string[]): ReturnType<typeof inFile> | undefined {
  const guards = files.map((file) => ({ file, changes: guardAll(program, file) }));
  return guards.every(({ changes }) => changes) ? guards.flatMap(({ file, changes = [] }) => inFile(file, changes)) : undefined;
}

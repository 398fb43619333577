import type { Program } from '../program/program.ts';
import type { Edit } from './edit.ts';
import { renameInFile } from './naming/rename-in-file.ts';
import { RenamePlan, type Rename } from './naming/rename-plan.ts';
import { SourceFile } from './source-file.ts';
import { combine } from './text/changes.ts';

export type { Rename } from './naming/rename-plan.ts';

/**
 * Gives declarations new names, all at once, and updates whatever refers to them. A new namespace takes along all that
 * is declared under the same `namespace` statement. Functions can be renamed in the same way.
 */
export function renameClasses(program: Program, renames: readonly Rename[]): Edit {
  const { workspace } = program;
  if (renames.length === 0) return { changes: [] };
  const plan = new RenamePlan(program, renames);
  const names = plan.namesPattern();
  const edits = [...new Set([...plan.files, ...workspace.files()])]
    .filter((file) => plan.files.has(file) || (workspace.matches(file, names) && plan.isMentionedIn(workspace.text(file) ?? '')))
    .map((file) => renameInFile(program, plan, plan.sourceOf(file) ?? new SourceFile(workspace, file)));
  const saveAsUtf8 = edits.flatMap((edit) => edit.saveAsUtf8 ?? []);
  return combine({ changes: edits.flatMap((edit) => edit.changes), ...saveAsUtf8.length > 0 && { saveAsUtf8 } });
}

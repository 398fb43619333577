import type { IncludeSite, Reference } from '../php/facts.ts';
import { namesTried, shortName } from '../php/names.ts';
import type { Declared, Workspace } from '../workspace/workspace.ts';
import { isFileTest } from './conditions.ts';
import { perFile } from './file-tables.ts';

/** In characters. */
const NEARBY = 200;

/** As `if (isProEdition())`, where that function looks for a folder. */
export function followsFileTest(workspace: Workspace, file: string, { start, within, branchEnd }: IncludeSite): boolean {
  const testsFiles = ({ file: home, declaration }: Declared): boolean => workspace.facts(home).references
    .some((call) => call.within === declaration.definition && isFileTest(call));
  const isNear = (call: Reference): boolean => within !== 0 || (branchEnd !== undefined && workspace.distance(file, call.end, start) < NEARBY);
  return questionsIn(workspace.facts(file)).some((call) => call.within === within && call.start < start && isNear(call)
    && namesTried(call).some((name) => workspace.declarationsOf('function', name).some(testsFiles)));
}

/** The calls of functions that are named like a question. */
const questionsIn = perFile(({ references }) => references.filter(({ kind, name }) => kind === 'function' && /^(is|has)[A-Z_]/.test(shortName(name))));

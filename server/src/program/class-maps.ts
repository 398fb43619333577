import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import { calledBy } from '../php/name-scope.ts';
import { namesTried } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Location } from '../workspace/location.ts';
import { codeBefore } from '../workspace/wording.ts';
import type { Declared, Workspace } from '../workspace/workspace.ts';
import { functionAt } from './file-tables.ts';
import type { Gap } from './gaps.ts';
import type { Mention } from './mentions.ts';
import type { Surveyed } from './surveyed.ts';

/** In characters. */
const LONGEST_ENTRY = 300;

/** An entry such as `'Cart' => $root . '/class.cart.php'`, outside the tests and at a place that counts. */
export function mapEntryFor({ workspace, survey }: Surveyed, { file, declaration: { name } }: Declared, counts: (entry: Mention) => boolean): Location | undefined {
  const key = new RegExp(String.raw`['"]${name.replaceAll('\\', '\\\\+')}['"]\s*=>(?:(?!=>)[^;\n])*$`);
  const entry = survey.mentions.ofName(file)
    .find((one) => !workspace.isTest(one.file) && counts(one) && key.test(codeBefore(workspace, { file: one.file, start: one.offset }, LONGEST_ENTRY)));
  return entry && { file: entry.file, start: entry.offset, end: entry.offset };
}

/** The loader that goes by such a map is as far out of sight as the function that takes it. */
export function mapForUnseenLoader(program: Surveyed, declared: Declared): Gap | undefined {
  const location = mapEntryFor(program, declared, (entry) => isGivenToUndeclared(program.workspace, entry));
  return location && { reason: 'a map that names its file is given to a function that is not in the workspace', location };
}

function isGivenToUndeclared(workspace: Workspace, { file, offset }: Mention): boolean {
  const facts = workspace.facts(file);
  const isDeclared = (name: string): boolean => builtin('function', name, ALL_VERSIONS) !== undefined || workspace.declarationsOf('function', name).length > 0;
  let isGiven = false;
  visitProgram(programToRead(facts, functionAt(facts, offset)), (node) => {
    const callee = node.op === 'call' && node.start < offset && offset < node.end ? calledBy(node, facts.references) : undefined;
    isGiven ||= callee !== undefined && !namesTried(callee).some(isDeclared);
  });
  return isGiven;
}

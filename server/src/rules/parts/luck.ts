import { remembered } from '../../host/lazy.ts';
import type { Reference } from '../../php/facts.ts';
import { isLoadingUse, namesTried } from '../../php/names.ts';
import { callAskedBy } from '../../php/notes/truth-tests.ts';
import { programOf } from '../../php/packing.ts';
import { followsClass } from '../../program/earlier-uses.ts';
import type { Program } from '../../program/program.ts';
import type { VerdictOf } from '../../program/verdict.ts';

const MANY_USERS = 10;

const usersByProgram = new WeakMap<Program, Map<string, string[]>>();

/** It is the file's first use of a name that comes with another class, and nothing shows that class to be loaded by then. */
export function takesLuck(program: Program, file: string, reference: Reference, verdict: VerdictOf<'lucky'>): boolean {
  const { workspace } = program;
  const isUsedAbove = workspace.facts(file).references
    .some(({ name, use, within, start }) => name === verdict.beside && use === 'new' && within === reference.within && start < reference.start);
  // One that a method defines comes with a call and not with the file, and only a walk can tell that there has been none.
  if (reference.kind === 'constant' && (isUsedAbove || verdict.declared.declaration.within !== 0)) return false;
  if (isLoadedUpFront(program, file, verdict.beside)) return false;
  const first = workspace.facts(file).references.find((other) => other.name === reference.name && isLoadingUse(other.use) === isLoadingUse(reference.use)
    && !followsClass(workspace, file, other, verdict.beside));
  if (first !== reference || isReliedOn(program, verdict)) return false;
  const included = [...program.survey.graph.covered].filter((other) => program.includers(other).length > 0 && !workspace.isTest(other));
  return !filesOfAncestors(program, [file, ...included]).has(verdict.declared.file);
}

/** So many files do not each work by chance: the code that uses the class is the application's start, in a call that no walk has followed. */
function isReliedOn(program: Program, { declared: { file, declaration }, beside }: VerdictOf<'lucky'>): boolean {
  const users = remembered(usersByProgram, program, () => usersOfNames(program));
  const isMany = (users.get(declaration.name)?.length ?? 0) >= MANY_USERS;
  const starters = isMany ? users.get(beside)?.filter((other) => other !== file) ?? [] : [];
  // The use of the class may go from any of them.
  for (const starter of starters) program.workspace.text(starter);
  return starters.length > 0;
}

/** For each name, the first few files that need it to be loaded. Tests do not count. */
function usersOfNames({ workspace }: Program): Map<string, string[]> {
  const users = new Map<string, string[]>();
  for (const file of workspace.files().filter((one) => !workspace.isTest(one))) {
    for (const reference of workspace.facts(file).references) {
      for (const name of isLoadingUse(reference.use) ? namesTried(reference) : []) {
        const files = remembered(users, name, () => []);
        if (files.length < MANY_USERS && files.at(-1) !== file) files.push(file);
      }
    }
  }
  return users;
}

/** A statement such as `class_exists(Main::class);` has no purpose but to load the class's file. */
function isLoadedUpFront({ workspace }: Program, file: string, className: string): boolean {
  const facts = workspace.facts(file);
  return programOf(facts, 0).some((statement) => {
    const call = statement.op === 'expression' ? callAskedBy(statement.value) : undefined;
    const argument = call?.args?.[0]?.value;
    const callee = typeof call?.callee === 'number' ? facts.references[call.callee]?.name : undefined;
    return argument?.op === 'literal' && argument.value === className && /(^|\\)((class|interface|trait|enum)_exists|spl_autoload_call)$/i.test(callee ?? '');
  });
}

/** A class's ancestors are surely loaded when its file is, and all else in their files with them. */
function filesOfAncestors({ workspace, names }: Program, children: readonly string[]): Set<string> {
  const files = new Set(children);
  for (const next of files) {
    for (const reference of workspace.isOwn(next) ? workspace.facts(next).references : []) {
      const verdict = ['extends', 'implements', 'trait'].includes(reference.use) ? names.ofReference(next, reference) : undefined;
      if (verdict?.is === 'autoloaded') files.add(verdict.file);
    }
  }
  return files;
}

import type { Reference, SymbolKind } from '../../php/facts.ts';
import { calledBy } from '../../php/name-scope.ts';
import { isLoadingUse, shortName } from '../../php/names.ts';
import { callAskedBy } from '../../php/notes/truth-tests.ts';
import { programOf } from '../../php/packing.ts';
import { followsClass } from '../../program/earlier-uses.ts';
import { functionAt } from '../../program/file-tables.ts';
import type { Program } from '../../program/program.ts';
import { MANY_USERS } from '../../program/users.ts';
import type { VerdictOf } from '../../program/verdict.ts';
import { anyOf } from '../../workspace/readings.ts';

/** It is the file's first use of a name that comes with another class, and nothing shows that class to be loaded by then. */
export function takesLuck(program: Program, file: string, reference: Reference, verdict: VerdictOf<'lucky'>): boolean {
  const { workspace } = program;
  const isUsedAbove = workspace.facts(file).references
    .some(({ name, use, within, start }) => name === verdict.beside && use === 'new' && within === reference.within && start < reference.start);
  // One that a method defines comes with a call and not with the file, and only a walk can tell that there has been none.
  if (reference.kind === 'constant' && (isUsedAbove || verdict.declared.declaration.within !== 0)) return false;
  if (isInBodilessMethod(program, file, reference) || isLoadedUpFront(program, file, verdict.beside)) return false;
  const first = workspace.facts(file).references.find((other) => other.name === reference.name && isLoadingUse(other.use) === isLoadingUse(reference.use)
    && !followsClass(workspace, file, other, verdict.beside));
  if (first !== reference || isReliedOn(program, verdict)) return false;
  const included = [...program.survey.graph.covered].filter((other) => program.includers(other).length > 0 && !workspace.isTest(other));
  return !filesOfAncestors(program, [file, ...included]).has(verdict.declared.file);
}

/** PHP never evaluates a parameter's default in an interface or an abstract method. */
function isInBodilessMethod({ workspace }: Program, file: string, { start }: Reference): boolean {
  const facts = workspace.facts(file);
  const code = facts.functions[functionAt(facts, start)];
  return code?.kind === 'method' && code.bodyStart === 0;
}

/** So many files do not each work by chance: the code that uses the class is the application's start, in a call that no walk has followed. */
function isReliedOn(program: Program, { declared: { file, declaration: { kind, name } }, beside }: VerdictOf<'lucky'>): boolean {
  // One user of the class may be its own file.
  return usersOf(program, kind, name, MANY_USERS).length === MANY_USERS && usersOf(program, 'class', beside, 2).some((user) => user !== file);
}

/** The findings rest on each of these keeping its use. If there are fewer than wanted, they also rest on no other file gaining one. */
function usersOf({ workspace, users }: Program, kind: SymbolKind, name: string, wanted: number): string[] {
  const files = users.needing(kind, name, wanted).map(({ file }) => file);
  if (files.length < wanted) workspace.noteSearch(new RegExp(anyOf([shortName(name)])), files);
  else for (const file of files) workspace.readings?.noteText(file);
  return files;
}

/** A statement such as `class_exists(Main::class);` has no purpose but to load the class's file. */
function isLoadedUpFront({ workspace }: Program, file: string, className: string): boolean {
  const facts = workspace.facts(file);
  return programOf(facts, 0).some((statement) => {
    const call = statement.op === 'expression' ? callAskedBy(statement.value) : undefined;
    const argument = call?.args?.[0]?.value;
    const callee = call && calledBy(call, facts.references)?.name;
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

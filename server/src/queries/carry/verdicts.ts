import { builtin } from '../../php/builtins/builtins.ts';
import type { Reference, SymbolKind } from '../../php/facts.ts';
import { lowerCase, symbolKey } from '../../php/names.ts';
import { isPlainFind } from '../../program/autoloading.ts';
import type { Program } from '../../program/program.ts';
import type { Verdict } from '../../program/verdict.ts';
import { declaresClass } from '../../runtime/loading/autoload.ts';
import type { Change, Objection, Scope } from './learnt.ts';
import { isOn } from './roll.ts';

/** Whether no rule has anything to say about a reference with this verdict, unless a run has missed the name there. */
export function isPlain({ workspace, composers, survey }: Program, file: string, verdict: Verdict): boolean {
  if (verdict.is === 'autoloaded') return !verdict.loader.composer || isPlainFind(verdict.loader.composer, verdict, workspace.isTest(file));
  if (verdict.is !== 'included') return verdict.is === 'builtin' || verdict.is === 'unknown';
  return !survey.graph.preloaded.has(verdict.file) || workspace.isTest(file)
    || !composers.loading(file).some((composer) => composer.files().some(({ path, dev }) => dev && path === verdict.file));
}

/** Each name that is new to the file has to be surely there. What is said about the others is in `seenIn`. */
export function newNamesIn(change: Change): Objection {
  const { before, after, known, learnt } = change;
  const scope = learnt.scopes[known.scope ?? -1];
  if (!scope) return undefined;
  const keyOf = ({ kind, name, fallback }: Reference): string => `${kind} ${name} ${fallback}`;
  const judged = new Set(before.references.map(keyOf));
  const unsure = after.references.find((reference) => judged.size < judged.add(keyOf(reference)).size && !isThere(change, scope, reference));
  return unsure && `the verdict on a new name is not known: ${unsure.name}`;
}

/** As `Names.ofReference`, for the verdicts that need no walk or that the scope has. */
function isThere(change: Change, scope: Scope, { kind, name, fallback }: Reference): boolean {
  const isDeclared = isOn(change.learnt.declared, lowerCase(name)) || declares(change, kind, name);
  return isNameThere(change, scope, kind, isDeclared ? name : fallback ?? name);
}

function isNameThere(change: Change, scope: Scope, kind: SymbolKind, name: string): boolean {
  const { workspace, file, learnt } = change;
  const known = builtin(kind, name, workspace.projectOf(file).phpVersions);
  if (known && (!known.byPrefix || (kind !== 'class' && !isOn(learnt.declared, lowerCase(name))))) return true;
  if (kind === 'class' && scope.isSelective) return false;
  return declares(change, kind, name) || isOn(scope.plain[kind], name) || (kind === 'class' && isFoundByComposer(change, scope, name));
}

function declares({ after }: Change, kind: SymbolKind, name: string): boolean {
  return after.declarations.some((own) => own.kind === kind && symbolKey(kind, own.name) === symbolKey(kind, name));
}

/** Whichever loader comes first then, the class is autoloaded. But a hand-written one may also lead from a package's name to an own file. */
function isFoundByComposer({ workspace, composers, file, learnt }: Change, scope: Scope, name: string): boolean {
  const serving = composers.loading(file);
  if (!scope.composers.every((root) => serving.some((composer) => composer.root === root))) return false;
  const finds = serving.flatMap((composer) => {
    const { file: home, tried } = composer.find(name, composer.includePaths());
    const isFound = home !== undefined && declaresClass(workspace, home, name);
    return isFound ? isPlainFind(composer, { file: home, tried }, workspace.isTest(file)) : [];
  });
  return finds.length > 0 && finds.every(Boolean) && (!learnt.hasOwnLoaders || isOn(learnt.declared, lowerCase(name)));
}

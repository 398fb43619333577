import type { FileFacts, SymbolKind } from '../../php/facts.ts';
import { namesTried, symbolKey } from '../../php/names.ts';
import { makesLibrary } from '../../program/libraries.ts';
import type { Program } from '../../program/program.ts';
import type { Change, Learnt, Objection } from './learnt.ts';
import { lookUp, registerOf } from './roll.ts';

/** For each name that one file declares, how many files make that one a library. Undefined if nothing has asked `Libraries` which there are. */
export function libraryUsers({ workspace, reach }: Program): Learnt['libraries'] {
  if (!reach.libraries.wasAsked) return undefined;
  const homes = new Map((['class', 'function'] as const).flatMap((kind) => workspace.declaredNames(kind).flatMap((name) => {
    const [only, ...others] = workspace.namesakesOf(kind, name);
    return only && others.length === 0 ? [[keyOf(kind, name), only.file] as const] : [];
  })));
  const users = new Map<string | undefined, number>();
  for (const file of workspace.files().filter((one) => !workspace.isTest(one))) {
    for (const home of new Set(usesIn(workspace.facts(file)).map((key) => homes.get(key)))) if (home !== file) users.set(home, (users.get(home) ?? 0) + 1);
  }
  return registerOf([...homes].map(([key, home]) => [key, { home, users: users.get(home) ?? 0 }]));
}

/** A file that this one begins or ceases to use must be a library through another. */
export function librariesOf({ file, before, after, learnt: { libraries }, others, workspace }: Change): Objection {
  if (libraries === undefined || workspace.isTest(file)) return undefined;
  const usedBy = (facts: FileFacts): Map<string, number> =>
    new Map(usesIn(facts).flatMap((key) => lookUp(libraries, key) ?? []).filter(({ home }) => home !== file).map(({ home, users }) => [home, users]));
  const [had, has] = [usedBy(before), usedBy(after)];
  const isKept = ([home, users]: [string, number]): boolean => had.has(home) === has.has(home) || users - Number(had.has(home)) > others;
  return [...had, ...has].every(isKept) ? undefined : 'it is the only user of a library';
}

function usesIn({ references }: FileFacts): string[] {
  const keys = new Set<string>();
  for (const reference of references) {
    if (!makesLibrary(reference)) continue;
    for (const name of namesTried(reference)) keys.add(keyOf(reference.kind, name));
  }
  return [...keys];
}

function keyOf(kind: SymbolKind, name: string): string {
  return kind === 'class' ? symbolKey(kind, name) : `${symbolKey(kind, name)}()`;
}

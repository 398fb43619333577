import type { FileFacts, FunctionFacts } from '../../php/facts.ts';
import { lowerCase, shortName, topOf } from '../../php/names.ts';
import { hasWorkToWalk } from '../../program/starting-files.ts';
import type { Change, Objection } from './learnt.ts';
import { librariesOf } from './libraries.ts';
import { isNear, isQuestioned } from './names.ts';
import { isOn } from './roll.ts';

/** With so many users a doubtful class is widely used. */
const SEVERAL = 3;
/** The files that call one of these are searched for its arguments, or count as asking PHP. */
const PROBES = ['function_exists', 'extension_loaded', 'ini_set'];

/** What the file adds to the tables that span the workspace, or that go through all of the file. Each has to answer as it did. */
export function tablesWith(change: Change): Objection {
  return walksOf(change) ?? classesUsedBy(change) ?? samplesFrom(change) ?? globalsOf(change) ?? librariesOf(change);
}

function walksOf({ before, after }: Change): Objection {
  const signsOf = (facts: FileFacts): string => [
    hasWorkToWalk(facts), facts.signs.firstStatement && facts.references.length > 0, facts.checkedNames.length > 0,
    ...PROBES.map((probe) => facts.references.some(({ name, fallback = name }) => lowerCase(fallback) === probe)),
  ].join();
  return signsOf(before) === signsOf(after) ? undefined : 'the file would be walked or searched differently';
}

function classesUsedBy({ before, after, known, learnt, others }: Change): Objection {
  const classesIn = ({ references }: FileFacts): string[] => references.filter(({ kind }) => kind === 'class').map(({ name }) => name);
  const changed = difference(classesIn(before), classesIn(after));
  const importsIn = ({ references }: FileFacts): string[] => references.filter(({ use }) => use === 'import').map(({ name }) => name);
  const imports = difference(importsIn(before), importsIn(after)).map(lowerCase);
  const doubtful = known.doubtful.map((index) => lowerCase(before.references[index]?.name ?? ''));
  if (imports.some((name) => doubtful.some((other) => isNear(other, name)))) return 'an import is like a doubtful name';
  if (changed.length === 0) return undefined;
  const checked = [...before.checkedNames, ...before.references.flatMap(({ guards = [] }) => guards)];
  if (checked.some((name) => isQuestioned(learnt, name))) return 'its checks vouch for the classes that it uses';
  if (changed.some((name) => learnt.contested.includes(lowerCase(shortName(name))))) return 'the place of a class that it uses is in question';
  const isCounted = changed.some((name) => learnt.doubtful.class.some(([other, users]) => other === name && users - others <= SEVERAL));
  const isUnjudged = known.scope === undefined && learnt.hasOwnLoaders && changed.some((name) => !isOn(learnt.declared, lowerCase(name)));
  return isCounted || isUnjudged ? 'it counts who uses a doubtful class' : undefined;
}

/** A hand-written loader is asked for the first class of each foreign namespace, and its rules go by the prefixes that are in use. */
function samplesFrom({ file, before, after, learnt }: Change): Objection {
  if (!learnt.hasOwnLoaders) return undefined;
  const firstsIn = ({ references }: FileFacts): string[] => {
    const firsts = new Map(references.filter(({ kind }) => kind === 'class').reverse().map(({ name }) => [topOf(name), name]));
    return [...firsts].filter(([top]) => top !== '' && !learnt.foreign.some(([other, first]) => other === top && first < file)).map(([, name]) => name);
  };
  const prefixesIn = ({ references, declarations }: FileFacts): string[] => [...references, ...declarations.filter(({ kind }) => kind === 'class')]
    .flatMap(({ name }) => /^[^\\_]+(?=[\\_])/.exec(lowerCase(name)) ?? []);
  const inOrder = (facts: FileFacts): string => {
    const firsts = firstsIn(facts);
    return [...new Set(facts.references.map(({ name }) => name).filter((name) => firsts.includes(name)))].join();
  };
  const isSame = inOrder(before) === inOrder(after) && !difference(prefixesIn(before), prefixesIn(after)).some((one) => learnt.topFolders.includes(one));
  return isSame ? undefined : 'a loader’s rules would be learnt from other names';
}

function globalsOf({ before, after, known, learnt, others }: Change): Objection {
  for (const field of ['globalsUsed', 'globalsWritten'] as const) {
    const [had, has] = [before, after].map(({ functions }) => functions.slice(1).flatMap((code) => code[field])) as [string[], string[]];
    const isShared = (name: string): boolean =>
      learnt.globalUsers[field].some(([other, files]) => other === name && files - Number(had.includes(name)) > others);
    if (!difference(had, has).every(isShared)) return 'no other file names the global';
  }
  // A function's code is read if it has a variable that may be meant as a global. So those of the others were not.
  const unread = before.functions.filter((code, index) => code.bodyStart > 0 && !known.functions.includes(index));
  const read = before.functions.filter((_, index) => known.functions.includes(index));
  const isNews = (field: 'firstRead' | 'globalsUsed', variables: readonly string[]): boolean => {
    const count = (functions: readonly FunctionFacts[], name: string): number => functions.filter((code) => code[field].includes(name)).length;
    return [...new Set(after.functions.flatMap((code) => code[field]))]
      .some((name) => count(unread, name) === 0 && count(after.functions, name) > count(read, name) && variables.includes(name));
  };
  const mayBeUnset = known.functions.includes(0) && (isNews('firstRead', learnt.variables.global) || isNews('globalsUsed', learnt.variables.trapped));
  return mayBeUnset ? 'a function reads a variable that has a global’s name' : undefined;
}

/** What is in only one of the two. */
function difference<T>(before: Iterable<T>, after: Iterable<T>): T[] {
  const [a, b] = [new Set(before), new Set(after)];
  return [...a, ...b].filter((one) => a.has(one) !== b.has(one));
}

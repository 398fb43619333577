import type { ClassFacts, Declaration, FileFacts, FunctionFacts, Reference } from '../../php/facts.ts';
import { lowerCase, namesTried, shortName } from '../../php/names.ts';
import { unpackProgram } from '../../php/packing.ts';
import { followingOf } from '../../program/edits.ts';
import { functionKeys } from './function-keys.ts';
import type { Change } from './learnt.ts';
import { FRAMEWORK_NAME, isQuestioned } from './names.ts';

/** Frameworks search all files for these methods. */
const FRAMEWORK_METHOD = /^(_init|getAutoloaderConfig$)/i;
const LOADING_CALL = /^(define|set_include_path)$/i;
const FILE_TEST = /^(is_dir|is_file|file_exists)$/i;
const ANCESTRY: ReadonlySet<Reference['use']> = new Set(['extends', 'implements', 'trait']);

/**
 * The part of a file's facts that the analysis has seen, for either text. Each index is replaced by what it stands for,
 * so the two can be compared. A field that is not named here is compared whole.
 */
export function seenIn(change: Change, facts: FileFacts, loose: readonly Declaration[]): Record<string, unknown> {
  const { known, learnt, isInvolved } = change;
  const { functions, classes, references, declarations, includes } = facts;
  const keys = functionKeys(facts);
  const earlierKeys = functionKeys(change.before);
  const read = new Set(known.functions.map((index) => earlierKeys[index]));
  const inHand = new Set(known.classes.map((index) => change.before.classes[index]?.name));
  const isRun = (index: number): boolean => read.has(keys[index]) || functions[index]?.loads === true;
  const isLoud = loudIn(change);
  const guarded = guardedCode(facts, isLoud);
  // A `new` may bring a constant that stands beside its class.
  const withLoudConstant = new Set(references.filter((one) => one.kind === 'constant' && isLoud(one)).map(({ within }) => within));
  const resolve = resolverOf(facts, keys, loose, (index) => head(index), (index) => members(classes[index]));

  function head(index: number): unknown {
    const code = functions[index];
    // The top level ends with the file, where anything may be added.
    return code && {
      ...code, end: index === 0 ? undefined : code.end, key: keys[index], owner: classes[code.owner ?? -1]?.name, parameters: resolve(code.parameters),
      following: followingOf({ ...facts, functions: [code, code] }),
    };
  }
  function members(one: ClassFacts | undefined): unknown {
    const methods = one?.methods.filter((index) => learnt.isStrained || isRun(index) || isSought(functions[index]));
    const named = (indexes: readonly (number | undefined)[] = []): unknown => indexes.map((reference) => resolve({ reference }));
    return one && {
      ...resolve(one) as object, parent: named([one.parent]), interfaces: named(one.interfaces), traits: named(one.traits), methods: methods?.map((index) => keys[index]),
    };
  }
  function isSought(code: FunctionFacts | undefined): boolean {
    return code !== undefined && (known.callees.includes(lowerCase(code.name)) || FRAMEWORK_METHOD.test(code.name));
  }
  function isSeen(reference: Reference): boolean {
    const { name, fallback = name, use, within, guards } = reference;
    const code = functions[within];
    return isLoud(reference) || (within === 0 ? isInvolved : isRun(within)) || guards?.some((checked) => isQuestioned(learnt, checked)) === true
      || FRAMEWORK_NAME.test(name) || LOADING_CALL.test(fallback) || (learnt.hasLuckyClasses && (ANCESTRY.has(use) || (use === 'new' && withLoudConstant.has(within))))
      || (FILE_TEST.test(fallback) && code?.kind === 'function' && /^(is|has)/i.test(shortName(code.name)))
      || (reference.kind === 'function' && namesTried(reference).some((one) => guarded.has(lowerCase(one))));
  }
  /** A class that a walk has declared has had its ancestors loaded, and a variable that is not set may be meant as a property. */
  function seenOf(one: ClassFacts, index: number): unknown[] {
    if (inHand.has(one.name) || functions.some(({ owner }, other) => owner === index && read.has(keys[other]))) return [members(one)];
    const isDeclared = read.has('') && declarations.some((other) => other.kind === 'class' && other.definition === index && !loose.includes(other));
    return isDeclared ? [members({ ...one, constants: [], properties: [], staticProperties: [], methods: [] })] : [];
  }

  return {
    code: keys.flatMap((key, index) => (read.has(key) ? [resolve(unpackProgram(facts, index))] : [])),
    ...facts,
    programs: undefined,
    declarations: declarations.filter((one) => !loose.includes(one)).map((one) => ({
      ...one, within: keys[one.within], value: resolve(one.value), hoisted: read.has('') || isInvolved ? one.hoisted : undefined,
      definition: one.kind === 'function' ? passingOf(functions[one.definition ?? -1]) : undefined,
    })),
    references: [...references.keys()].filter((index) => references[index] && isSeen(references[index])).map((reference) => resolve({ reference })),
    // A global may hold the result of a check.
    flags: references.filter(isLoud).map(({ within }) => functions[within]?.globalsUsed),
    includes: includes.map((site) => ({ ...site, within: keys[site.within] })),
    classes: classes.flatMap(seenOf),
    functions: functions.flatMap((code, index) => (index === 0 || isRun(index) || isSought(code) ? [head(index)] : isInvolved && code.name !== '' ? keys[index] : [])),
    namespaces: facts.namespaces.map((statement) => ({ ...statement, body: undefined })),
    checkedNames: facts.checkedNames.filter((name) => guarded.size > 0 || isQuestioned(learnt, name)),
    guardedCalls: facts.guardedCalls.filter(({ method }) => guarded.has(method)),
  };
}

/** A loud import is harmless if the file uses it as a namespace. */
function loudIn({ before, known }: Change): (reference: Reference) => boolean {
  const loud = known.loud.flatMap((index) => before.references[index] ?? []).map(({ name }) => lowerCase(name));
  const names = new Set(loud);
  return ({ name }) => loud.length > 0 && (names.has(lowerCase(name)) || loud.some((other) => lowerCase(name).startsWith(`${other}\\`)));
}

/** In lower case, the names of the code that holds a loud name or an include, and of the functions that call it. Checks on the way there count. */
function guardedCode({ functions, references, includes }: FileFacts, isLoud: (reference: Reference) => boolean): Set<string> {
  const nameOf = ({ within }: { within: number }): string => lowerCase(functions[within]?.name ?? '');
  const names = new Set([...references.filter(isLoud), ...includes].map(nameOf));
  for (const name of names) {
    for (const call of references) if (call.kind === 'function' && namesTried(call).some((one) => lowerCase(one) === name)) names.add(nameOf(call));
  }
  return names;
}

/** All that is asked of a function that no walk has looked for: whether a variable that is passed to it is read. */
function passingOf(code: FunctionFacts | undefined): unknown {
  const passing = code?.parameters.map(({ byReference = false }) => byReference);
  return passing?.includes(true) ? passing : code !== undefined;
}

/** Copies a piece of a load program, with what each index stands for in its place, and without the loose declarations. */
function resolverOf(
  facts: FileFacts, keys: readonly string[], loose: readonly Declaration[], ofFunction: (index: number) => unknown, ofClass: (index: number) => unknown,
): (node: unknown) => unknown {
  const ofReference = (index: number): unknown => ({ ...facts.references[index], within: keys[facts.references[index]?.within ?? 0] });
  const meanings: Record<string, ((index: number) => unknown) | undefined> = {
    reference: ofReference, callee: ofReference, owner: ofReference, function: ofFunction, definition: ofClass,
    declaration: (index) => ({ start: facts.declarations[index]?.start }),
  };
  const isLoose = (node: { op?: string; declaration?: number } | null): boolean =>
    node?.op === 'declare' && loose.some((one) => one === facts.declarations[node.declaration ?? -1]);
  const resolve = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.filter((item) => !isLoose(item)).map(resolve);
    if (typeof node !== 'object' || node === null) return node;
    return Object.fromEntries(Object.entries(node).map(([field, value]) => [field, typeof value === 'number' ? meanings[field]?.(value) ?? value : resolve(value)]));
  };
  return resolve;
}

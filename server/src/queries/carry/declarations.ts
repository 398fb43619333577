import { prefixOf } from '../../loaders/frameworks/wordpress-extensions.ts';
import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { Declaration, FileFacts } from '../../php/facts.ts';
import { lowerCase, namespaceOf, shortName } from '../../php/names.ts';
import { isOfAnotherMaker } from '../../program/slips.ts';
import { isMagicAutoload } from '../../runtime/loading/declare.ts';
import { isNamedAfter, mainClassOf } from '../../workspace/main-class.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Change, Objection } from './learnt.ts';
import { FRAMEWORK_NAME, isNear } from './names.ts';
import { isOn } from './roll.ts';

/** The functions of one extension share so many letters. */
const INITIALS = 4;

/** The declarations of names that only one of the two has. */
export function looseIn(before: FileFacts, after: FileFacts): Declaration[] {
  const keyOf = ({ kind, name }: Declaration): string => `${kind} ${name}`;
  const onlyIn = (one: FileFacts, other: FileFacts): Declaration[] => {
    const keys = new Set(other.declarations.map(keyOf));
    return one.declarations.filter((declaration) => !keys.has(keyOf(declaration)));
  };
  return [...onlyIn(before, after), ...onlyIn(after, before)];
}

/**
 * A declaration may come or go if nothing has asked for its name or for one like it, and the file keeps a twin: one that differs
 * only by its name. All that is asked of a file's declarations as a whole, the twin then answers as before.
 */
export function looseDeclarations(change: Change, loose: readonly Declaration[]): Objection {
  if (loose.length === 0) return undefined;
  const { file, before, after, known, learnt, isInvolved } = change;
  if (isInvolved) return 'a finding rests on what the file declares';
  if (learnt.scopes.some(({ isSelective }) => isSelective) || before.references.some(({ name }) => FRAMEWORK_NAME.test(name))) {
    return 'a framework goes by what the file declares';
  }
  if (mainClassOf(file, before.declarations)?.name !== mainClassOf(file, after.declarations)?.name) return 'the main class is another';
  const asWorkspace = (facts: FileFacts): Workspace => Object.create(change.workspace, { facts: { value: () => facts } }) as Workspace;
  const isForeignIn = (facts: FileFacts): string =>
    known.doubtful.map((index) => isOfAnotherMaker(asWorkspace(facts), file, before.references[index]?.name ?? '')).join();
  if (isForeignIn(before) !== isForeignIn(after)) return 'a doubtful name is of the same maker';
  const kept = after.declarations.filter((one) => !loose.includes(one));
  for (const declaration of loose) {
    const facts = after.declarations.includes(declaration) ? after : before;
    const objection = byName(change, declaration, facts === after) ?? byForm(change, facts, declaration, kept)
      ?? (declaration.kind === 'class' ? byLoaders(change, facts, declaration) : undefined);
    if (objection !== undefined) return `${objection}: ${declaration.name}`;
  }
  return undefined;
}

function byName({ learnt }: Change, declaration: Declaration, isNew: boolean): Objection {
  const { kind } = declaration;
  const name = lowerCase(declaration.name);
  if (isOn(learnt.asked, name) || isOn(learnt.asked, shortName(name))) return 'something has asked for the name';
  if ((isNew && isOn(learnt.declared, name)) || builtin(kind, declaration.name, ALL_VERSIONS)) return 'the name is taken';
  if (isMagicAutoload(declaration) || FRAMEWORK_NAME.test(name) || /^(hook|callback)_/.test(name)) return 'the name has a meaning';
  const isAlike = (other: string): boolean => isNear(other, name) || name.startsWith(`${other}\\`)
    || (kind === 'function' && other.slice(0, INITIALS) === name.slice(0, INITIALS) && !other.includes('\\'));
  return learnt.doubtful[kind].some(([other]) => isAlike(lowerCase(other))) ? 'a doubtful name is like the name' : undefined;
}

function byForm({ known, learnt }: Change, facts: FileFacts, declaration: Declaration, kept: readonly Declaration[]): Objection {
  const { kind, keyword, name, conditional, within, hoisted } = declaration;
  if (keyword === 'define' || keyword === 'class_alias' || within !== 0) return 'it is no statement of the top level';
  const isTwin = (other: Declaration): boolean => other.kind === kind && other.keyword !== 'class_alias' && other.keyword !== 'define'
    && other.within === 0 && other.conditional === conditional && namespaceOf(other.name) === namespaceOf(name)
    && (!known.isExtension || (kind !== 'class' && prefixOf(other.name) === prefixOf(name)));
  if (!kept.some(isTwin)) return 'the file keeps no declaration of that sort';
  if (facts.declarations.some((other) => other !== declaration && lowerCase(other.name) === lowerCase(name))) return 'the name is taken';
  // What PHP declares on compiling the file needs nothing else, and costs a walk no step.
  return known.functions.includes(0) && (hoisted !== 'always' || known.isRerun || learnt.isStrained) ? 'a walk would run the declaration' : undefined;
}

function byLoaders({ file, after, known, learnt, composers }: Change, facts: FileFacts, declaration: Declaration): Objection {
  const { name } = declaration;
  if (isNamedAfter(file, name)) return 'the file is named after the class';
  const isMapped = composers.loading(file).some((composer) =>
    composer.isClassmapped(file) || composer.dump?.classMap().has(name) || composer.autoloader.candidates(name).length > 0);
  if (isMapped) return 'Composer maps the class';
  // See `Libraries.isOnlyStray`.
  if (!known.isAutoloaded && !known.isIncluded) return 'a loader would be asked for the class';
  if (!learnt.hasOwnLoaders) return undefined;
  const headOf = (other: string): string | undefined => /^[^\\_]+[\\_]/.exec(other)?.[0];
  const head = headOf(lowerCase(name));
  if (head !== undefined && learnt.sought.some((other) => headOf(other) === head)) return 'a loader looks for names with its prefix';
  // See `KnownLoaders.autoloadedClassIn`.
  const isSettled = known.isAutoloaded && (mainClassOf(file, facts.declarations)?.start ?? Infinity) < declaration.start;
  return !isSettled && after.references.some((reference) => reference.name === name) ? 'a loader would be asked for the class' : undefined;
}

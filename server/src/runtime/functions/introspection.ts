import type { SymbolKind } from '../../php/facts.ts';
import { withoutLeadingBackslash } from '../../php/names.ts';
import { calleeOf, methodCallee } from '../evaluator/callees.ts';
import { classNamed } from '../evaluator/classes.ts';
import { markChecked } from '../evaluator/input.ts';
import { classConstant } from '../evaluator/members.ts';
import { presenceOf } from '../loading/presence.ts';
import type { Run } from '../run.ts';
import { is, PhpArray, type PhpClass, UNKNOWN, type Value } from '../values/value.ts';
import type { Model, Models } from './model.ts';

/** By kind, what stands for PHP's list of all that is declared. Its entries are looked up in the run. */
const LISTS: Record<SymbolKind, PhpArray> = { class: openList(), function: openList(), constant: openList() };

function openList(): PhpArray {
  return new PhpArray(new Map(), UNKNOWN);
}

/** Whether `list` is such a list, and surely has the name. */
export function listsAsDeclared(run: Run, list: Value | undefined, name: Value): boolean {
  const kind = (['class', 'function', 'constant'] as const).find((one) => LISTS[one] === list);
  return kind !== undefined && typeof name === 'string' && presenceOf(run, kind, name)?.sure === true;
}

/** The class, if it is surely there once the loaders have been asked. */
function loadedClass(run: Run, name: Value | undefined): PhpClass | undefined {
  if (typeof name !== 'string') return undefined;
  const found = classNamed(run, name).class;
  return presenceOf(run, 'class', withoutLeadingBackslash(name))?.sure ? found : undefined;
}

/** `defined('A::B')` */
export function hasClassConstant(run: Run, text: string): Value {
  const [name, constant] = text.split('::');
  return loadedClass(run, name)?.definition.constants.some((member) => member.name === constant) || UNKNOWN;
}

/** `constant('A::B')` */
export function readClassConstant(run: Run, text: string): Value {
  const [name, constant = ''] = text.split('::');
  return classConstant(run, loadedClass(run, name), constant);
}

/** `is_callable` of a class's name and a method's. */
export function hasStaticMethod(run: Run, callable: Value): Value {
  const owner = is(callable, 'array') ? callable.entries.get(0) : typeof callable === 'string' ? callable.split('::')[0] : undefined;
  const method = loadedClass(run, owner) && calleeOf(run, callable).code?.function;
  return (method?.isStatic && !method.isPrivate) || UNKNOWN;
}

/** A member that is not seen may come from code that is not followed, so these give true or unknown. */
function hasMember(has: (run: Run, owner: PhpClass, member: string) => boolean): Model {
  return ([name = null, member = null], { run }) => {
    for (const value of [name, member]) markChecked(run, value);
    const owner = loadedClass(run, name);
    return (owner !== undefined && typeof member === 'string' && has(run, owner, member)) || UNKNOWN;
  };
}

export const INTROSPECTION_MODELS: Models = {
  get_declared_classes: () => LISTS.class, get_declared_interfaces: () => LISTS.class, get_declared_traits: () => LISTS.class,
  get_defined_functions: () => new PhpArray(new Map([['user', LISTS.function]]), UNKNOWN),
  get_defined_constants: ([byCategory]) => (byCategory ? new PhpArray(new Map([['user', LISTS.constant]]), UNKNOWN) : LISTS.constant),
  method_exists: hasMember((run, owner, name) => methodCallee(run, { name: owner.name, class: owner }, name, undefined).code !== undefined),
  property_exists: hasMember((_, { definition }, name) => [...definition.properties, ...definition.staticProperties].some((member) => member.name === name)),
};

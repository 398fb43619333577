import type { PhpClass } from '../values/value.ts';

/** The methods that PHP calls for an operator, a built-in function or the end of an object, where no walk follows. */
const IMPLICIT = /^(?:__(?:destruct|tostring|clone|isset|unset|sleep|serialize|debuginfo)|count|jsonserialize|offset(?:exists|unset))$/i;

const known = new WeakMap<PhpClass, boolean>();

/** Whether an object of the class may include or define something at any time. */
export function loadsUnasked(owner: PhpClass): boolean {
  let loads = known.get(owner);
  if (loads === undefined) {
    loads = owner.definition.methods.map((index) => owner.facts.functions[index]).some((method) => method?.loads && IMPLICIT.test(method.name));
    known.set(owner, loads);
  }
  return loads;
}

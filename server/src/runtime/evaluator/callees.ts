import { builtin } from '../../php/builtins/builtins.ts';
import { symbolKey, withoutLeadingBackslash } from '../../php/names.ts';
import { shadowsBuiltin } from '../loading/presence.ts';
import { findSymbol, useReference } from '../loading/symbols.ts';
import type { Run } from '../run.ts';
import { listOf } from '../values/elements.ts';
import { type Callable, callableOf, is, type PhpClass, type PhpObject, type Value } from '../values/value.ts';
import { classNamed, definitionOf, inAncestry, ancestry, type NamedClass, ownMethod, related } from './classes.ts';

/** What a call leads to. Empty if that is unknown. */
export interface Callee {
  code?: Callable;
  /** In lower case. */
  functionName?: string;
  /** In lower case, with the classes that were searched for it. */
  method?: { name: string; classNames: string[]; receiver?: PhpObject };
  /** The method that stands in for one that the class lacks, and the name that it is given. */
  magic?: { name: string; code: Callable };
  /** PHP's own code, or a constructor that does not exist: it loads nothing. */
  isBuiltin?: boolean;
}

/** They all have one shape, which keeps the evaluator's property reads fast. */
function calleeWith(code?: Callable, functionName?: string, method?: Callee['method'], isBuiltin = false, magic?: Callee['magic']): Callee {
  return { code, functionName, method, magic, isBuiltin };
}

export const UNKNOWN_CALLEE = calleeWith();

/** A method of an object that is not known. */
export function looseMethod(name: string): Callee {
  return calleeWith(undefined, undefined, { name: symbolKey('function', name), classNames: [''], receiver: undefined });
}

/** Understands every form of PHP's callables. */
export function calleeOf(run: Run, value: Value): Callee {
  if (is(value, 'callable')) return calleeWith(value);
  if (is(value, 'object')) return methodCallee(run, { name: value.className, class: value.class }, '__invoke', value);
  if (typeof value === 'string' && !value.includes('::')) return functionCallee(run, withoutLeadingBackslash(value));
  const [owner, name] = typeof value === 'string' ? value.split('::') : (listOf(value) ?? []);
  if (name === undefined) return UNKNOWN_CALLEE;
  if (is(owner, 'object')) return methodCallee(run, { name: owner.className, class: owner.class }, name, owner);
  if (owner === 'self' || owner === 'static') return methodCallee(run, { name: run.frame[owner]?.name, class: run.frame[owner] }, name, run.frame.this);
  return typeof owner === 'string' ? methodCallee(run, classNamed(run, owner), name, undefined) : UNKNOWN_CALLEE;
}

/** @param fallback the global name that PHP tries second */
export function functionCallee(run: Run, name: string, fallback?: string, reference?: number): Callee {
  const { symbols } = run.machine;
  const last = symbols.of('function', fallback ?? name);
  const known = last.builtinIn(run.project.phpVersions);
  if (known && !known.byPrefix && !shadowsBuiltin(run, name, fallback)) return calleeWith(undefined, last.key, undefined, true);
  const found = definitionOf(run, reference === undefined ? findSymbol(run, 'function', name) : useReference(run, reference));
  const target = found?.facts.functions[found.index];
  if (!found || !target) return calleeWith(undefined, last.key, undefined, known !== undefined);
  return calleeWith(callableOf(found.file, found.facts, found.index, target), last.key);
}

export function methodCallee(run: Run, owner: NamedClass, written: Value, receiver: Value | undefined): Callee {
  if (typeof written !== 'string' || owner.name === undefined) return UNKNOWN_CALLEE;
  const method = { name: symbolKey('function', written), classNames: [] as string[], receiver: is(receiver, 'object') ? receiver : undefined };
  const found = inAncestry(run, owner, (step) => {
    method.classNames.push(symbolKey('class', step.name ?? ''));
    if (!step.class) return calleeWith(undefined, undefined, method, builtin('class', step.name ?? '', run.project.phpVersions) !== undefined);
    const code = ownMethod(run, step.class, method.name);
    if (code && isContested(run, step.class, code)) return calleeWith(undefined, undefined, method);
    // An abstract method has no body: a subclass that is not known supplies it.
    if (code?.function.bodyStart === 0) return calleeWith(undefined, undefined, method);
    return code && calleeWith(bound(privateNamesake(run, code) ?? code, owner, receiver), undefined, method);
  });
  if (found) return found;
  const isConstructor = method.name === '__construct';
  return calleeWith(undefined, undefined, method, isConstructor, isConstructor ? undefined : magicCallee(run, owner, written, receiver));
}

function bound(code: Callable, owner: NamedClass, receiver: Value | undefined): Callable {
  code.static = owner.class;
  code.this = code.function.isStatic ? undefined : receiver;
  return code;
}

/** Two traits bring the method, and an `insteadof` picks one. */
function isContested(run: Run, owner: PhpClass, { facts, function: found }: Callable): boolean {
  if (owner.definition.traits.length < 2 || facts.classes[found.owner ?? -1] === owner.definition) return false;
  const namesakes = related(run, owner, owner.definition.traits).map((trait) => ownMethod(run, trait, symbolKey('function', found.name))?.function);
  return namesakes.some((other) => other !== undefined && other !== found && other.bodyStart > 0);
}

/** No subclass overrides a private method for the class that declares it. */
function privateNamesake(run: Run, code: Callable): Callable | undefined {
  const { self } = run.frame;
  const own = self && self !== code.self ? ownMethod(run, self, symbolKey('function', code.function.name)) : undefined;
  return own?.function.isPrivate && ancestry(run, { name: code.self?.name, class: code.self }).some((step) => step.class === self) ? own : undefined;
}

/** `__call` or `__callStatic`, where it is itself seen to load something. */
function magicCallee(run: Run, owner: NamedClass, name: string, receiver: Value | undefined): Callee['magic'] {
  const code = inAncestry(run, owner, (step) => step.class && ownMethod(run, step.class, receiver === undefined ? '__callstatic' : '__call'));
  return code?.function.loads ? { name, code: bound(code, owner, receiver) } : undefined;
}

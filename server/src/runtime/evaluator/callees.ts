import { builtin } from '../../php/builtins/builtins.ts';
import { symbolKey } from '../../php/names.ts';
import { presenceOf } from '../loading/presence.ts';
import { findSymbol, useReference } from '../loading/symbols.ts';
import type { Run } from '../run.ts';
import { listOf } from '../values/elements.ts';
import { type Callable, is, type PhpObject, type Value } from '../values/value.ts';
import { classNamed, definitionOf, lineage, type NamedClass, ownMethod } from './classes.ts';

/** What a call leads to. Empty if that is unknown. */
export interface Callee {
  code?: Callable;
  /** In lower case. */
  functionName?: string;
  /** In lower case, with the classes that were searched for it. */
  method?: { name: string; classNames: string[]; receiver?: PhpObject };
  /** PHP's own code, or a constructor that does not exist: it loads nothing. */
  isBuiltin?: boolean;
}

/** Understands every form of PHP's callables. */
export function calleeOf(run: Run, value: Value): Callee {
  if (is(value, 'callable')) return { code: value };
  if (is(value, 'object')) return methodCallee(run, { name: value.className, class: value.class }, '__invoke', value);
  if (typeof value === 'string' && !value.includes('::')) return functionCallee(run, [value.replace(/^\\/, '')]);
  const [owner, name] = typeof value === 'string' ? value.split('::') : (listOf(value) ?? []);
  if (name === undefined) return {};
  if (is(owner, 'object')) return methodCallee(run, { name: owner.className, class: owner.class }, name, owner);
  if (owner === 'self' || owner === 'static') return methodCallee(run, { name: run.frame[owner]?.name, class: run.frame[owner] }, name, run.frame.this);
  return typeof owner === 'string' ? methodCallee(run, classNamed(run, owner), name, undefined) : {};
}

/** @param names as PHP tries them: in the namespace, then globally */
export function functionCallee(run: Run, names: readonly string[], reference?: number): Callee {
  const first = names[0] ?? '';
  const last = names[1] ?? first;
  const functionName = symbolKey('function', last);
  const known = builtin('function', last, run.project.phpVersions);
  if (known && !known.byPrefix && (names.length === 1 || !presenceOf(run, 'function', first))) return { functionName, isBuiltin: true };
  const found = definitionOf(run, reference === undefined ? findSymbol(run, 'function', first) : useReference(run, reference));
  const target = found?.facts.functions[found.index];
  if (!found || !target) return { functionName, isBuiltin: known !== undefined };
  return { functionName, code: { type: 'callable', file: found.file, facts: found.facts, index: found.index, function: target } };
}

export function methodCallee(run: Run, owner: NamedClass, written: Value, receiver: Value | undefined): Callee {
  if (typeof written !== 'string' || owner.name === undefined) return {};
  const method = { name: symbolKey('function', written), classNames: [] as string[], receiver: is(receiver, 'object') ? receiver : undefined };
  for (const step of lineage(run, owner)) {
    method.classNames.push(symbolKey('class', step.name ?? ''));
    if (!step.class) return { method, isBuiltin: builtin('class', step.name ?? '', run.project.phpVersions) !== undefined };
    const code = ownMethod(run, step.class, method.name);
    // An abstract method has no body: a subclass that is not known supplies it.
    if (code?.function.bodyStart === 0) return { method };
    if (!code) continue;
    code.static = owner.class;
    code.this = code.function.isStatic ? undefined : receiver;
    return { method, code };
  }
  return { method, isBuiltin: method.name === '__construct' };
}

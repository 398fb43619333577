import type { ClassFacts, FileFacts } from '../../php/facts.ts';
import type { ClassName } from '../../php/load-program.ts';
import { lowerCase, withoutLeadingBackslash } from '../../php/names.ts';
import { findSymbol, useReference } from '../loading/symbols.ts';
import type { Run } from '../run.ts';
import type { Presence } from '../state/state.ts';
import { type Callable, callableOf, is, isScalar, type PhpClass, UNKNOWN, type Value } from '../values/value.ts';
import { charge, isExhausted } from '../work.ts';

/** A class as code names it. Both are absent if it is unknown; `class` is absent if its code is not followed. */
export interface NamedClass {
  name?: string;
  class?: PhpClass;
}

const UNNAMED: NamedClass = { name: undefined, class: undefined };

const LOOKUP_WORK = 8;

const classes = new WeakMap<ClassFacts, PhpClass>();

/** Loads the class, as PHP does where it is used like this. */
export function classOf(run: Run, owner: ClassName): NamedClass {
  const { frame } = run;
  if (typeof owner === 'number') return named(run, frame.facts.references[owner]?.name ?? '', useReference(run, owner));
  if (owner === 'static' && is(frame.this, 'object') && frame.this.isAssumed) return { name: undefined, class: frame.static };
  if (owner === 'self' || owner === 'static') return { name: frame[owner]?.name, class: frame[owner] };
  if (owner === 'parent') return frame.self ? parentOf(run, frame.self) : UNNAMED;
  const value = run.evaluate(owner);
  if (is(value, 'object')) return { name: value.isAssumed ? undefined : value.className, class: value.class };
  return typeof value === 'string' ? classNamed(run, value) : UNNAMED;
}

export function classNamed(run: Run, written: string): NamedClass {
  const name = withoutLeadingBackslash(written);
  return named(run, name, findSymbol(run, 'class', name));
}

export function defineClass(file: string, facts: FileFacts, index: number): PhpClass | undefined {
  const definition = facts.classes[index];
  if (!definition) return undefined;
  let found = classes.get(definition);
  if (found?.file !== file) classes.set(definition, (found = { name: definition.name, file, facts, definition, keys: new Map() }));
  return found;
}

/** Whether any run has had the class in hand, and so may have read its members. */
export function isDefined(definition: ClassFacts): boolean {
  return classes.has(definition);
}

/** The first answer for the class or a parent, as far as they are known. A parent is loaded only if it is asked. */
export function inAncestry<T>(run: Run, first: NamedClass, ask: (step: NamedClass) => T | undefined): T | undefined {
  let seen: Set<string> | undefined;
  for (let step = first; step.name !== undefined && !seen?.has(step.name); step = parentOf(run, step.class)) {
    charge(LOOKUP_WORK);
    const answer = ask(step);
    if (answer !== undefined || step.class?.definition.parent === undefined) return answer;
    (seen ??= new Set()).add(step.name);
  }
  return undefined;
}

/** The class and all those parents. */
export function ancestry(run: Run, first: NamedClass): NamedClass[] {
  const steps: NamedClass[] = [];
  inAncestry(run, first, (step) => void steps.push(step));
  return steps;
}

/** `instanceof`, which loads nothing. Only an object's own class is looked at. */
export function isInstance(run: Run, value: Value, owner: ClassName): Value {
  if (!is(value, 'object')) return isScalar(value) ? false : UNKNOWN;
  const name = typeof owner === 'number'
    ? run.frame.facts.references[owner]?.name
    : owner === 'self' || owner === 'static' ? run.frame[owner]?.name : undefined;
  return name === value.className || UNKNOWN;
}

/** The class and the traits that it uses, in the order in which PHP looks for a member. */
export function withTraits(run: Run, owner: PhpClass, depth = 0): PhpClass[] {
  if (owner.definition.traits.length === 0 || depth > 8 || isExhausted()) return [owner];
  return [owner, ...related(run, owner, owner.definition.traits).flatMap((trait) => withTraits(run, trait, depth + 1))];
}

export function related(run: Run, owner: PhpClass, references: readonly number[]): PhpClass[] {
  charge(references.length * LOOKUP_WORK);
  return references.flatMap((index) => classNamed(run, owner.facts.references[index]?.name ?? '').class ?? []);
}

/** A method of the class itself or of its traits. `name` is in lower case. */
export function ownMethod(run: Run, owner: PhpClass, name: string): Callable | undefined {
  for (const { file, facts, definition } of withTraits(run, owner)) {
    charge(definition.methods.length >> 3);
    run.workspace.readings?.noteCallee(file, name);
    for (let place = 0; place < definition.methods.length; place++) {
      const index = definition.methods[place] as number;
      const method = facts.functions[index];
      if (method?.name.length === name.length && lowerCase(method.name) === name) {
        return callableOf(file, facts, index, method, owner);
      }
    }
  }
  return undefined;
}

/** Where a declaration's code is, if it is worth following. A package's is only if its file loads something. */
export function definitionOf(run: Run, presence: Presence | undefined): { file: string; facts: FileFacts; index: number } | undefined {
  if (!presence?.source || presence.ambiguous) return undefined;
  const { file, declaration } = presence.source;
  if (!run.workspace.isOwn(file) && !run.workspace.outline(file).loads) return undefined;
  run.workspace.readings?.noteCallee(file, declaration.name);
  const facts = run.workspace.facts(file);
  const index = declaration.definition ?? facts.declarations.find(({ start }) => start === declaration.start)?.definition;
  return index === undefined ? undefined : { file, facts, index };
}

function parentOf(run: Run, child: PhpClass): NamedClass {
  const parent = child.definition.parent === undefined ? undefined : child.facts.references[child.definition.parent];
  return parent ? classNamed(run, parent.name) : UNNAMED;
}

function named(run: Run, name: string, found: Presence | undefined): NamedClass {
  const original = typeof found?.value === 'string' ? found.value : undefined;
  const definition = definitionOf(run, original === undefined ? found : findSymbol(run, 'class', original));
  const resolved = definition && defineClass(definition.file, definition.facts, definition.index);
  return { name: resolved?.name ?? original ?? name, class: resolved };
}

import type { Span } from '../../php/facts.ts';
import type { Expression, Variable } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import { spanOfVariable } from '../scopes/usage-reader.ts';
import type { Scope } from '../state/scope.ts';
import { soften } from '../values/choice.ts';
import { elementOf, withElement, withoutElement } from '../values/elements.ts';
import { fromRequest, is, slotOf, UNKNOWN, type Value } from '../values/value.ts';
import { classOf } from './classes.ts';
import { markChecked } from './input.ts';
import { assignProperty, readProperty, staticProperty, writeProperty } from './members.ts';
import { changeVariable, cloudScope, readVariable, recall, unsetVariable, valueOfVariable, writeVariable } from './variables.ts';

/** Something that can be assigned, with its sub-expressions evaluated once. Getting it is no read. */
export interface Place {
  get(): Value;
  set(value: Value): void;
  unset?(): void;
  /** Sets it to the same thing with a part changed. */
  change?(value: Value): void;
}

/** The entries of `$_SERVER` that are parts of the URL. */
const REQUEST_PATHS = ['REQUEST_URI', 'PATH_INFO', 'QUERY_STRING'];

export function placeOf(run: Run, target: Expression): Place {
  switch (target.op) {
    case 'variable': return variablePlace(run, target.name, run.frame.scope, spanOfVariable(target));
    case 'dynamicVariable': return variablePlace(run, run.evaluate(target.name), run.frame.scope);
    case 'index': {
      if (isGlobalsArray(target.base)) {
        return variablePlace(run, target.key ? run.evaluate(target.key) : UNKNOWN, run.state.globals, spanOfVariable(target.base));
      }
      const entry = serverPath(target);
      if (entry !== undefined) {
        const cell = run.state.server.cell(entry);
        const initial: Value = REQUEST_PATHS.includes(entry) ? fromRequest(`$_SERVER['${entry}']`) : UNKNOWN;
        return { get: () => run.store.get(cell) ?? initial, set: (value) => run.store.set(cell, value) };
      }
      const base = placeOf(run, target.base);
      const key = target.key && run.evaluate(target.key);
      if (key !== undefined) markChecked(run, key);
      const change = base.change ?? base.set;
      return {
        get: () => (key === undefined ? null : elementOf(base.get(), key)),
        set(value) {
          const container = base.get();
          // `ArrayAccess` runs a method.
          if (is(container, 'object')) run.loseTrack();
          change(withElement(container, key, value));
        },
        unset: () => change(withoutElement(base.get(), key ?? UNKNOWN)),
      };
    }
    case 'property': {
      const object = placeOf(run, target.base).get();
      const name = run.evaluate(target.name);
      const set = (value: Value): void => assignProperty(run, object, name, value);
      return { get: () => readProperty(run, object, name), set, unset: () => writeProperty(run, object, name, null) };
    }
    case 'staticProperty': {
      const cell = staticProperty(run, classOf(run, target.owner).class, run.evaluate(target.name));
      if (!cell) return fixedPlace(UNKNOWN);
      return {
        get: () => {
          const slot = run.store.get(cell);
          return slot ? recall(run, slot, run.store.get(run.state.unfollowed) ?? 0) : UNKNOWN;
        },
        set: (value) => run.store.set(cell, slotOf(value, run.store.clock)),
      };
    }
    default: return fixedPlace(run.evaluate(target));
  }
}

/** What a place holds, as `isset` and `??` look at it. */
export function lookAt(run: Run, target: Expression): Value {
  if (target.op === 'variable') return valueOfVariable(run, target.name);
  if (target.op !== 'index' || !target.key || target.base.op !== 'variable' || isGlobalsArray(target.base) || serverPath(target) !== undefined) {
    return placeOf(run, target).get();
  }
  const key = run.evaluate(target.key);
  markChecked(run, key);
  return elementOf(valueOfVariable(run, (target.base as Variable).name), key);
}

/** Assigns to a place, or takes an array apart. */
export function assign(run: Run, target: Expression, value: Value): void {
  if (target.op === 'variable') return writeVariable(run, target.name, value, run.frame.scope, spanOfVariable(target));
  if (target.op === 'property' && target.base.op === 'variable') readVariable(run, target.base);
  if (target.op !== 'array') return placeOf(run, target).set(value);
  for (const [position, item] of target.items.entries()) {
    assign(run, item.value, elementOf(value, item.key ? run.evaluate(item.key) : position));
  }
}

/** A reference to the place now exists that the walk does not track, so it may change unseen. */
export function release(place: Place): Value {
  const value = soften(place.get());
  (place.change ?? place.set)(value);
  return value;
}

export function isPlace({ op }: Expression): boolean {
  return op === 'variable' || op === 'dynamicVariable' || op === 'index' || op === 'property' || op === 'staticProperty';
}

/** The variable of which `$a['b']['c']` is a part. */
export function rootOf(expression: Expression): Variable | undefined {
  if (expression.op === 'index') return rootOf(expression.base);
  return expression.op === 'variable' && expression.name !== 'GLOBALS' ? expression : undefined;
}

export function isGlobalsArray(expression: Expression): expression is Variable & { name: 'GLOBALS' } {
  return expression.op === 'variable' && expression.name === 'GLOBALS';
}

/** The key, for an entry of `$_SERVER` that holds a path. */
export function serverPath({ base, key }: Extract<Expression, { op: 'index' }>): string | undefined {
  if (base.op !== 'variable' || base.name !== '_SERVER' || key?.op !== 'literal') return undefined;
  return ['DOCUMENT_ROOT', 'SCRIPT_FILENAME', ...REQUEST_PATHS].find((entry) => entry === key.value);
}

function variablePlace(run: Run, name: Value, scope: Scope, at?: Span): Place {
  if (typeof name !== 'string') return { get: () => UNKNOWN, set: () => cloudScope(run, scope) };
  return {
    get: () => valueOfVariable(run, name, scope),
    set: (value) => writeVariable(run, name, value, scope, at),
    change: (value) => changeVariable(run, name, value, scope, at),
    unset: () => unsetVariable(run, name, scope),
  };
}

function fixedPlace(value: Value): Place {
  return { get: () => value, set: () => undefined };
}

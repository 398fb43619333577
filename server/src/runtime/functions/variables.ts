import type { Location } from '../../workspace/location.ts';
import { classOf } from '../evaluator/classes.ts';
import { cloudScope, readNamed, unsettleVariable, valueOfVariable, writeVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import { withinOf } from '../scopes/frames.ts';
import { usageOf } from '../scopes/usage.ts';
import { join, mapOptions } from '../values/choice.ts';
import { fromTruth, isNull } from '../values/conversions.ts';
import { listOf, requestElement, stringsOf } from '../values/elements.ts';
import { fromRequest, is, isScalar, type Option, PhpArray, UNKNOWN, unknownFrom } from '../values/value.ts';
import { charge } from '../work.ts';
import type { Model, Models } from './model.ts';

const EXTR_SKIP = 1;
const EXTR_REFS = 256;

function typeTest(holds: (option: Option) => boolean): Model {
  return ([value = null]) => mapOptions(value, (option) => (is(option, 'unknown') ? UNKNOWN : holds(option)));
}

/** A visitor may set each variable that is unset so far. One that is first used after a further include may be that file's setting. */
function extractRequest(run: Run, array: PhpArray, at: Location): void {
  if (requestElement(array, '') === undefined) return;
  const within = withinOf(run.frame);
  const next = run.frame.facts.includes.find((site) => site.within === within && site.start > at.start)?.end ?? Infinity;
  for (const [name, accesses] of usageOf(run.frame.facts, within).variables) {
    charge(accesses.length * 4);
    const isUsedSoon = accesses.some(({ start }) => start > at.end && start < next);
    if (isUsedSoon && valueOfVariable(run, name) === null) unsettleVariable(run, name, () => requestElement(array, name) ?? UNKNOWN);
  }
}

export const VARIABLE_FUNCTIONS: Models = {
  is_array: typeTest((option) => is(option, 'array')),
  is_string: typeTest((option) => typeof option === 'string' || is(option, 'pattern')),
  is_bool: typeTest((option) => typeof option === 'boolean'),
  is_object: typeTest((option) => is(option, 'object') || is(option, 'callable')),
  is_null: ([value = null]) => fromTruth(isNull(value)),
  get_class: ([value], { run }) => (value === undefined ? run.frame.self?.name : is(value, 'object') && !value.isAssumed && value.className) || UNKNOWN,
  get_called_class: (_, { run }) => classOf(run, 'static').name ?? UNKNOWN,
  func_get_args: (_, { run }) => (run.frame.args ? PhpArray.list(run.frame.args) : UNKNOWN),
  func_get_arg: ([index], { run }) => (typeof index === 'number' ? run.frame.args?.[index] : undefined) ?? UNKNOWN,
  func_num_args: (_, { run }) => run.frame.args?.length ?? UNKNOWN,
  compact: (args, { run, at }) => {
    const isKnown = args.every((value) => (listOf(value) ?? [value]).every(isScalar));
    return new PhpArray(new Map(args.flatMap(stringsOf).map((name) => [name, readNamed(run, name, at)])), isKnown ? undefined : UNKNOWN);
  },
  extract: ([array, flags = 0], { run, at }) => {
    const mode = typeof flags === 'number' ? flags & ~EXTR_REFS : undefined;
    const isKnown = is(array, 'array') && (mode === 0 || mode === EXTR_SKIP);
    if (isKnown) extractRequest(run, array, at);
    if (!isKnown || array.rest !== undefined) cloudScope(run);
    if (isKnown) charge(array.entries.size * 4);
    for (const [key, value] of isKnown ? [...array.entries] : []) {
      if (typeof key !== 'string' || key === 'this') continue;
      const isFree = mode === 0 || isNull(valueOfVariable(run, key));
      if (isFree && isKnown && !array.optional?.has(key)) writeVariable(run, key, value, run.frame.scope, at);
      else if (isFree !== false) unsettleVariable(run, key, (old) => join(old, value));
    }
    return UNKNOWN;
  },
  filter_input: ([source, key, filter]) => {
    const array = typeof source === 'number' && filter === undefined ? ['_POST', '_GET', '_COOKIE'][source] : undefined;
    return array !== undefined && typeof key === 'string' ? fromRequest(`$${array}['${key}']`) : UNKNOWN;
  },
  parse_url: ([url = '']) => unknownFrom(url),
  parse_str: (args, { run }) => void (args.length === 1 && cloudScope(run)),
};

import { scanOutline } from '../../php/scanner.ts';
import { cloudScope } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import { concat } from '../values/conversions.ts';
import { optionsOf, UNKNOWN, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import { declare } from './declare.ts';
import { addWildcard } from './wildcards.ts';

/** `eval` is never run. Known code is scanned for what it declares; in a loader, unknown code may declare the class. */
export function evaluateCode(run: Run, code: Value): Value {
  for (const option of optionsOf(concat([code]))) {
    if (typeof option === 'string') charge(option.length);
    const outline = typeof option === 'string' ? scanOutline(`<?php ${option}`, { shortOpenTag: false }) : undefined;
    for (const { kind, name } of outline?.declarations ?? []) declare(run, kind, name, undefined, kind === 'constant' ? UNKNOWN : undefined);
    if (!outline && run.autoloading) run.autoloading.lookup.madeUp = true;
    else if (outline?.loads ?? true) addWildcard(run, '*');
  }
  cloudScope(run);
  return UNKNOWN;
}

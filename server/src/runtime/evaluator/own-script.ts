import { basename } from '../../host/paths.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression } from '../../php/load-program.ts';
import { calleeOf } from '../../php/name-scope.ts';
import type { Run } from '../run.ts';
import type { Truth } from '../values/conversions.ts';
import { isEquality } from '../values/operators.ts';

/**
 * Settles `basename($_SERVER['PHP_SELF']) == basename(__FILE__)` in an included file: PHP was not started on it. Giving those entries
 * a value instead would tie each bootstrap that reads them to one entry point.
 */
export function judgeOwnScript({ mode, frame, running, machine }: Run, test: Expression): Truth {
  if (mode !== 'closed' || test.op !== 'binary' || test.left.op !== 'call' || !isEquality(test.operator)) return undefined;
  const sides = [test.left, test.right].map((side) => argumentOfBasename(frame.facts, side));
  if (!sides.some((side) => side?.op === 'file') || !sides.some(isScriptName)) return undefined;
  const hasNamesake = machine.world.filesMatching(`*/${basename(frame.file)}`).length > 1;
  return frame.file === running[0]?.file || hasNamesake ? undefined : test.operator.startsWith('!');
}

function argumentOfBasename({ references }: FileFacts, side: Expression): Expression | undefined {
  return side.op === 'call' && calleeOf(side, references) === 'basename' ? side.args?.[0]?.value : undefined;
}

function isScriptName(side: Expression | undefined): boolean {
  return side?.op === 'index' && side.base.op === 'variable' && side.base.name === '_SERVER'
    && side.key?.op === 'literal' && (side.key.value === 'PHP_SELF' || side.key.value === 'SCRIPT_NAME');
}

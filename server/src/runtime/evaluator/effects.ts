import type { Expression, Statement } from '../../php/load-program.ts';
import { visitProgram } from '../../php/visit-program.ts';

/** What a loop may do in a round, as its text tells. */
export interface Effects {
  /** Variables that it replaces, and those of which it changes an element. */
  assigned: Set<string>;
  extended: Set<string>;
  includes: boolean;
  calls: boolean;
}

const known = new WeakMap<Statement, Effects>();

export function effectsOf(loop: Statement): Effects {
  let effects = known.get(loop);
  if (!effects) known.set(loop, (effects = gather(loop)));
  return effects;
}

function gather(loop: Statement): Effects {
  const effects: Effects = { assigned: new Set(), extended: new Set(), includes: false, calls: false };
  const note = (target: Expression, names = effects.assigned): void => {
    if (target.op === 'variable') names.add(target.name);
    else if (target.op === 'index') note(target.base, effects.extended);
    else if (target.op === 'array') for (const item of target.items) note(item.value);
  };
  visitProgram([loop], (node) => {
    if (node.op === 'assign') note(node.target);
    else if (node.op === 'unset') for (const target of node.targets) note(target);
    else if (node.op === 'foreach' && node !== loop) for (const target of [node.value, node.key ?? node.value]) note(target);
    else if (node.op === 'include') effects.includes = true;
    else if (node.op === 'call' || node.op === 'methodCall' || node.op === 'staticCall') effects.calls = true;
  });
  return effects;
}

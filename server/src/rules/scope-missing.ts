import { addGlobal, initialiseLocal } from '../fixes/scope-globals.ts';
import { functionAt } from '../program/file-tables.ts';
import type { Program } from '../program/program.ts';
import { startOfAccumulator } from '../program/variables/accumulators.ts';
import { pinpoint, type Source } from '../program/variables/sources.ts';
import { type UnsetRead, unsetReadsIn } from '../program/variables/unset-reads.ts';
import { type Location, locate } from '../workspace/location.ts';
import { chainOf, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { exactly, holderName, includesAlong, placeName, where, withoutRepeats } from './parts/variables.ts';
import type { Rule } from './rule.ts';

export const scopeMissing: Rule = {
  code: 'scope-missing',
  severity: 'warning',
  summary: 'The variable is set in another place, which this read does not see.',
  explanation: `The read surely finds nothing, and an assignment elsewhere shows what it was meant to find:

- another includer of the file supplies the variable, or another call that renders it through \`extract\`;
- it is set after the include;
- it is a global, and the read is in a function, or in a file that a function includes.

A variable with no such witness is left to other tools. The rule is silent behind \`isset\`, \`empty\`, \`??\` and \`@\`, in a file whose
includer is not known, and where \`extract\`, \`$$name\`, \`eval\` or an unknown include may have set the variable. A read under an
unknown condition may be meant for the other includer only, and is silent too.

Fix: add \`global\`. Where a function builds up a value of its own with \`.=\`, or with \`+=\` in a loop, the global is taken for a mere namesake,
and the preferred fix gives the local variable a first value.`,
  example: example(
    {
      'settings.php': php("$site = 'https://example.org/';"),
      'index.php': php("require __DIR__ . '/settings.php';", 'function url($page) {', '    return $site . $page;', '}', "echo url('shop');"),
    },
    { 'index.php': php("require __DIR__ . '/settings.php';", 'function url($page) {', '    global $site;', '    return $site . $page;', '}', "echo url('shop');") },
  ),
  checks: 'php',
  *check(file, program) {
    for (const read of unsetReadsIn(program, file)) {
      const { event, route, witness } = read;
      if (witness.is === 'trapped') continue;
      const set = assignmentOf(program, read, witness.source);
      const call = event.within === 0 && event.holder?.by === 'function' ? event.holder.at : undefined;
      const first = witness.is === 'global' ? startOfAccumulator(program, event, witness.accesses) : undefined;
      yield {
        location: exactly(program, locate(file, event), event.name),
        message: `\`$${event.name}\` ${first === undefined ? cause(program, read, set, call) : notStarted(program, read, set)}.`,
        related: withoutRepeats([
          { location: set, message: first === undefined ? 'It is set here.' : 'The global is set here.' },
          ...(call ? [{ location: call, message: 'This call leads to the read.' }] : []),
          ...chainOf(program, route),
          ...(witness.is === 'later' ? includesAlong(witness.source.through) : []),
        ]),
        fixes: () => [...(first === undefined ? [] : initialiseLocal(program, event, first)), ...(witness.is === 'global' ? addGlobal(program, event) : [])],
      };
    }
  },
};

/** What a function extracts, or has as a parameter, comes from its call. */
function assignmentOf(program: Program, { event: { name }, witness }: UnsetRead, { location }: Source): Location {
  const call = witness.is === 'supplied' ? witness.holder?.at : undefined;
  return pinpoint(program, location, name) ?? (call && exactly(program, call, name)) ?? location;
}

function cause(program: Program, { event: { file, within, holder, name: variable }, route, witness }: UnsetRead, set: Location, call: Location | undefined): string {
  const started = whenStarted(program, route, file);
  if (witness.is === 'later') return `is set only after this read${started}, at ${placeName(program, set)}`;
  if (witness.is === 'global' && holder) {
    const name = holderName(program, holder);
    return `is a global that ${howSet(program, set, variable)} ${where(program, set, file)}, but ${within === 0 ? `this file is included inside ${name}, which` : name} does not declare it \`global\``;
  }
  const include = route.load?.at;
  const way = call ? ` for the call at ${placeName(program, call)}` : include && within === 0 ? ` for the include at ${placeName(program, include)}` : '';
  return `is not set${way}${(call ?? include)?.file === route.walk.start.file ? '' : started}. Another run of this code has it from ${placeName(program, set)}`;
}

function notStarted(program: Program, { event: { file, within } }: UnsetRead, set: Location): string {
  const name = holderName(program, { by: 'function', file, within });
  return `has no value yet when ${name} adds to it. The global of that name, set ${where(program, set, file)}, is another variable`;
}

/** A function's parameter is no global, but may be a reference to one. */
function howSet(program: Program, { file, start }: Location, variable: string): string {
  const facts = program.workspace.facts(file);
  const within = functionAt(facts, start);
  const setter = facts.functions[within];
  const isPassed = setter?.parameters.some(({ byReference }) => byReference) && !setter.globalsUsed.includes(variable);
  return isPassed ? `is passed by reference to ${holderName(program, { by: 'function', file, within })}, which sets it` : 'is set';
}

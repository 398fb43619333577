import { dropOnce } from '../fixes/run-again.ts';
import { releaseTrapped } from '../fixes/scope-globals.ts';
import { unsetReadsIn } from '../program/variables/unset-reads.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, includeAt, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { exactly, holderName, includesAlong, placeName, where, withoutRepeats } from './parts/variables.ts';
import type { Rule } from './rule.ts';

export const scopeTrapped: Rule = {
  code: 'scope-trapped',
  severity: 'warning',
  summary: 'A file that was included inside a function set the variable there, and this read finds nothing.',
  explanation: `The top-level variables of a file are globals only if the file is included at the top level. Inside a function, a method, an
autoloader or Composer's \`files\` they are that function's locals, and go when it returns. A later \`require_once\` of the file does
not run it again, so it brings no variables.

The rule is silent behind \`isset\`, \`empty\`, \`??\` and \`@\`, and where \`extract\`, \`$$name\`, \`eval\` or an unknown include may have set
the variable. So it is for a flag that is set to false, where a function only tests its \`global\`.

Fixes: drop \`_once\` where that is the cause; declare the variable \`global\` where it is set.`,
  example: example(
    {
      'options.php': php("$options = ['debug' => true];"),
      'index.php': php('function load($name) {', '    require __DIR__ . "/$name.php";', '}', "load('options');", 'print_r($options);'),
    },
    { 'options.php': php('global $options;', "$options = ['debug' => true];") },
  ),
  checks: 'php',
  *check(file, program) {
    for (const { event, route, witness } of unsetReadsIn(program, file)) {
      if (witness.is !== 'trapped') continue;
      const { name, imported } = event;
      const { trap, skipped } = witness;
      const once = skipped && locate(skipped.file, includeAt(program, skipped));
      const outcome = once ? `The \`${includeAt(program, skipped).keyword}\` ${where(program, once, file)} does not run the file again, so this read finds nothing`
        : imported ? 'It is no global, so this finds nothing' : 'This read finds nothing';
      const bringsItAgain = skipped && program.includeTargets(skipped.file, skipped.site).includes(trap.set.file);
      yield {
        location: exactly(program, imported?.file === file ? imported : locate(file, event), name),
        message: `\`$${name}\` is set at ${placeName(program, trap.set)}, but as a local of ${holderName(program, trap.holder)}, where that file is included. `
          + `${outcome}${whenStarted(program, route, file)}.`,
        related: withoutRepeats([
          { location: trap.set, message: 'It is set here.' },
          ...(once ? [{ location: once, message: 'This include brings nothing.' }] : []),
          ...(trap.holder.at ? [{ location: trap.holder.at, message: 'The file is loaded from here.' }] : []),
          ...includesAlong(trap.through),
          ...chainOf(program, route),
        ]),
        fixes: () => [...(bringsItAgain ? dropOnce(program, skipped.file, skipped.site) : []), ...releaseTrapped(program, event, trap)],
      };
    }
  },
};

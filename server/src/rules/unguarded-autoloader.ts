import { checkBeforeInclude } from '../fixes/autoloaders.ts';
import type { Program } from '../program/program.ts';
import type { LoaderMiss } from '../runtime/trace.ts';
import { locate } from '../workspace/location.ts';
import { includeAt, oncePerPlace } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { loaderFaultsIn } from './parts/loader-faults.ts';
import type { Finding, Rule } from './rule.ts';

export const unguardedAutoloader: Rule = {
  code: 'unguarded-autoloader',
  severity: 'warning',
  summary: 'An autoloader includes a file without checking that it is there.',
  explanation: `PHP asks each loader in turn, and \`class_exists\` asks them about classes that need not exist. A loader that requires
a missing file ends the program there, and one that includes it prints warnings.

It is a warning where that stops another loader or a \`class_exists\`, and otherwise a hint.

Fix: add the check.`,
  example: example(
    { 'index.php': php('spl_autoload_register(function ($class) {', '    require __DIR__ . "/lib/$class.php";', '});', "var_dump(class_exists('Optional'));") },
    {
      'index.php': php('spl_autoload_register(function ($class) {', '    if (is_file($file = __DIR__ . "/lib/$class.php")) require $file;', '});', "var_dump(class_exists('Optional'));"),
    },
  ),
  checks: 'php',
  check(file, program) {
    const isServedLater = (name: string): boolean => program.names.ofName(file, 'class', name).is === 'autoloaded';
    const seen = program.happenings.in(file, 'loader-miss').map(({ event }) => event);
    const probed = loaderFaultsIn(program, file).flatMap(({ event, loader }): LoaderMiss[] => (
      event.kind === 'loader-miss' ? [{ ...event, stops: loader.precedesAnother ? 'loader' : undefined }] : []));
    const misses = [...seen, ...probed].map((miss) => ({ miss, harms: miss.stops === 'check' || (miss.stops === 'loader' && isServedLater(miss.name)) }));
    return oncePerPlace(misses.toSorted((a, b) => Number(b.harms) - Number(a.harms)).map(({ miss, harms }) => finding(program, miss, harms)));
  },
};

function finding(program: Program, miss: LoaderMiss, harms: boolean): Finding {
  const victim = miss.stops === 'check' ? 'the existence check that asked' : 'the loader that has it';
  return {
    location: locate(miss.file, includeAt(program, miss)),
    message: harms
      ? `For \`${miss.name}\` this autoloader includes ${program.workspace.relative(miss.path)}, which is not there, and so gets in the way of ${victim}.`
      : 'This autoloader includes a file without checking that it is there, so it fails for any class that is not its own.',
    severity: harms ? 'warning' : 'hint',
    fixes: () => checkBeforeInclude(program, miss.file, miss.site),
  };
}

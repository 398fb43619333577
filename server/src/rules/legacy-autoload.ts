import { convertMagicAutoload } from '../fixes/autoloaders.ts';
import { isOnlyForOlderPhp } from '../program/old-php.ts';
import type { Program } from '../program/program.ts';
import { isMagicAutoload } from '../runtime/loading/declare.ts';
import { locate } from '../workspace/location.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

const BODY = '    if (is_file($file = __DIR__ . "/lib/$class.php")) require $file;';

export const legacyAutoload: Rule = {
  code: 'legacy-autoload',
  severity: 'error',
  summary: '`__autoload` is gone, or is displaced by `spl_autoload_register`.',
  explanation: `PHP 8 refuses to compile a file that declares \`__autoload\`, even in a branch that never runs. Older versions stop
calling it as soon as any other loader is registered.

It is an error if the project's lowest PHP version is 8.0 or later, and otherwise a warning. For a project that stays below 7.2,
which deprecates it, it is reported only where it is displaced. It is silent in a file that only an older PHP includes, behind a test of
the version or of \`spl_autoload_register\`.

Fix: convert it to \`spl_autoload_register\`.`,
  example: example(
    { 'index.php': php('function __autoload($class) {', BODY, '}') },
    { 'index.php': php('spl_autoload_register(function ($class) {', BODY, '});') },
  ),
  checks: 'php',
  *check(file, program) {
    const { lowest, highest } = program.workspace.projectOf(file).phpVersions;
    for (const declaration of program.workspace.facts(file).declarations.filter(isMagicAutoload)) {
      const isIgnored = highest < 800 && isDisplaced(program, file, declaration.start);
      if (!isIgnored && (highest < 702 || isOnlyForOlderPhp(program, file, highest < 800 ? 702 : 800))) continue;
      yield {
        location: locate(file, declaration),
        message: isIgnored
          ? 'PHP stops calling `__autoload` once another loader is registered, as one is here.'
          : `PHP 8 refuses a file that declares \`__autoload\`${highest < 800 ? ', and 7.2 deprecates it' : ''}.`,
        severity: lowest >= 800 ? 'error' : 'warning',
        fixes: () => convertMagicAutoload(program, { file, declaration }),
      };
    }
  },
};

function isDisplaced({ survey, workspace }: Program, file: string, start: number): boolean {
  const isKept = workspace.files()
    .some((other) => workspace.facts(other).functions.some((code) => code.registersLoader) && workspace.matches(other, /['"]__autoload['"]/i));
  return !isKept && survey.walks.some((walk) => {
    const stack = walk.get(survey.runtime.state.loaders) ?? [];
    const isConditional = workspace.facts(file).declarations.some((declaration) => declaration.start === start && declaration.conditional);
    return !isConditional && stack.length > 1 && stack.some(({ site }) => site?.file === file && site.start === start);
  });
}

import { guardDeclaration } from '../fixes/declarations.ts';
import { builtin, formatVersion } from '../php/builtins/builtins.ts';
import type { Happening } from '../program/happenings.ts';
import type { Program } from '../program/program.ts';
import { locate } from '../workspace/location.ts';
import { chainOf, oncePerPlace, whenStarted } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { surestFirst, whereReached } from './parts/extensions.ts';
import { isBelowSilencedInclude, isSilenced } from './parts/silenced.ts';
import type { Finding, Rule } from './rule.ts';

/** A file that nothing includes and that declares more built-ins than this is a stub for editors. */
const MOST_CLASHES = 3;

export const duplicateDefinition: Rule = {
  code: 'duplicate-definition',
  severity: 'error',
  summary: 'Two declarations of a name load in one run, or one redeclares a built-in.',
  explanation: `PHP stops with “Cannot redeclare”; for a constant it warns and keeps the first value, so the rule warns too. It also
warns where only some of the project's PHP versions have the built-in, and behind a check for a class or function that only an extension could bring.

Alternatives in different branches, guarded declarations and separate scripts never meet, and are fine. So is a later \`@define\`, or
a constant that is defined again below \`@include\`. A \`case\` that ends in a call which is not followed may exit there, and need not meet the next.

Fix: guard the later declaration.`,
  example: example(
    {
      'a.php': php('function escape($text) { return $text; }'),
      'b.php': php('function escape($text) { return $text; }'),
      'index.php': php("require __DIR__ . '/a.php';", "require __DIR__ . '/b.php';"),
    },
    { 'b.php': php("if (!function_exists('escape')) {", '    function escape($text) { return $text; }', '}') },
  ),
  checks: 'php',
  check: (file, program) => oncePerPlace([...surestFirst(program.happenings.in(file, 'duplicate')).flatMap<Finding>((happening) => {
    const { event: { declaration }, route } = happening;
    const found = happening.event.earlier ? clash(program, happening) : builtinClash(program, happening);
    return found ? [whereReached(happening.event, {
      location: locate(file, declaration),
      severity: declaration.kind === 'constant' ? 'warning' : 'error',
      ...found,
      related: [...(found.related ?? []), ...chainOf(program, route)],
      fixes: () => guardDeclaration(program, { file, declaration }),
    })] : [];
  }), ...beforePackages(file, program)]),
};

type Clash = Pick<Finding, 'message' | 'related' | 'severity'>;

function clash(program: Program, { event: { file, declaration, earlier }, route }: Happening<'duplicate'>): Clash | undefined {
  if (!earlier || isSilenced(program, file, declaration) || isBelowSilencedInclude(program, file, declaration)) return undefined;
  const isSame = earlier.file === file && earlier.declaration.start === declaration.start;
  const where = isSame ? 'by an earlier run of this code' : earlier.file === file ? 'in this file' : `in ${program.workspace.relative(earlier.file)}`;
  return {
    message: `\`${declaration.name}\` is already ${declaration.kind === 'constant' ? 'defined' : 'declared'} ${where}${whenStarted(program, route, file)}.`,
    related: isSame ? [] : [{ location: locate(earlier.file, earlier.declaration), message: 'The first declaration is here.' }],
  };
}

/** A package is never reported on, so where its declaration comes second the workspace's own is marked. */
function* beforePackages(file: string, program: Program): Generator<Finding> {
  const { workspace, happenings } = program;
  for (const { event, route } of happenings.all('duplicate')) {
    if (event.earlier?.file !== file || !workspace.isPackageFile(event.file)) continue;
    const { name, kind } = event.declaration;
    const { start } = event.earlier.declaration;
    yield {
      location: locate(file, event.earlier.declaration),
      severity: kind === 'constant' ? 'warning' : 'error',
      message: `\`${name}\` is declared again by ${workspace.relative(event.file)}${whenStarted(program, route, file)}.`,
      related: [{ location: locate(event.file, event.declaration), message: 'The second declaration is here.' }, ...chainOf(program, route)],
      // A guard helps where only hoisting puts the workspace's declaration first.
      fixes: () => (chainOf(program, route).some(({ location }) => location.file === file && location.start < start)
        ? workspace.declarationsOf(kind, name).filter((own) => own.file === file).flatMap((own) => guardDeclaration(program, own)) : []),
    };
  }
}

function builtinClash(program: Program, { event: { file, declaration }, route }: Happening<'duplicate'>): Clash | undefined {
  const { workspace, survey: { graph } } = program;
  const range = workspace.projectOf(file).phpVersions;
  const known = builtin(declaration.kind, declaration.name, range);
  const { start } = route.walk;
  // A file that is run on its own may be a polyfill that its includer or a loader brings only where it is needed.
  const mayBeGuarded = graph.isIncluded(start.file) || graph.possibleIncluders(start.file, 'broad').length > 0 || workspace.isTest(file)
    || program.placement.autoloadedClassIn(file) !== undefined
    || new Set(program.happenings.in(file, 'duplicate').map(({ event }) => event.declaration)).size > MOST_CLASHES;
  if (!known || (start.mode !== 'closed' && !graph.preloaded.has(file) && mayBeGuarded)) return undefined;
  if (known.since > range.lowest) return { message: `PHP has \`${known.name}\` built in since ${formatVersion(known.since)}.`, severity: 'warning' };
  if (known.until < range.highest) return { message: `PHP has \`${known.name}\` built in up to ${formatVersion(known.until)}.`, severity: 'warning' };
  return { message: `PHP has \`${known.name}\` built in.` };
}

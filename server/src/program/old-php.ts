import { basename } from '../host/paths.ts';
import { builtin } from '../php/builtins/builtins.ts';
import type { Reference } from '../php/facts.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Site } from '../runtime/trace.ts';
import { functionAt } from './file-tables.ts';
import type { Mention } from './mentions.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf } from './traces.ts';

type Guards = Reference['guards'];

/**
 * Whether each way to the file stands behind a test that only an older PHP passes, so that this version never compiles it.
 * @param version as 800 for 8.0
 */
export function isOnlyForOlderPhp(program: Surveyed, file: string, version: number): boolean {
  const { workspace, survey: { graph, mentions, walks } } = program;
  const rulesOut = (guards: Guards = []): boolean => guards.some((checked) => (checked.startsWith('not:')
    ? builtin('function', checked.slice('not:'.length), { lowest: version, highest: version })?.always === true
    : checked.startsWith('php<') && Number(checked.slice('php<'.length)) <= version * 100));
  if (graph.preloaded.has(file) || program.survey.isEntryPoint(file)) return false;
  const includers = graph.includers(file);
  const unguarded = includers.filter((site) => !rulesOut(workspace.facts(site.file).includes[site.site]?.guards));
  if (unguarded.length === 0 && includers.length > 0) return true;
  // A helper function includes what it is given, so the test stands around its call.
  const isInHelper = (site: Site): boolean => {
    const include = workspace.facts(site.file).includes[site.site];
    return include !== undefined && include.within !== 0 && !include.tail.endsWith(basename(file));
  };
  const naming = mentions.ofName(file).filter((mention) => mention.file !== file);
  return unguarded.every(isInHelper) && naming.length > 0 && naming.every((mention) => rulesOut(guardsAt(program, mention)))
    && !walks.some((walk) => walk.start.mode === 'closed' && filesOf(walk).has(file));
}

/** Those of the include, or of the call of a function, that the string stands in. */
function guardsAt({ workspace }: Surveyed, { file, offset }: Mention): Guards {
  const facts = workspace.facts(file);
  const holds = ({ start, end }: { start: number; end: number }): boolean => start <= offset && offset < end;
  let guards = facts.includes.find(holds)?.guards;
  visitProgram(programToRead(facts, functionAt(facts, offset)), (node) => {
    const callee = node.op === 'call' ? node.callee : node.op === 'staticCall' ? node.owner : undefined;
    if (typeof callee === 'number' && 'end' in node && holds(node)) guards ??= facts.references[callee]?.guards;
  });
  return guards;
}

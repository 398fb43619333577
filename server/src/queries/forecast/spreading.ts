import type { Program } from '../../program/program.ts';
import { filesOf } from '../../program/traces.ts';
import type { Missing } from '../../runtime/trace.ts';
import type { PlainIncludes } from './plain-includes.ts';

/** The files of a narrow excerpt that may lack something which excuses all that loads along with them. Only their whole runs tell what that is. */
export function spreadingGapsIn({ workspace, happenings, hosting, guards }: Program, includes: PlainIncludes): string[] {
  // A run that has not defined a constant guesses it, and is then not certain of what a whole run would be.
  const isGuessed = (event: Missing): boolean => {
    const { references, includes: sites } = workspace.facts(event.file);
    const { start = 0, end = 0 } = sites[event.site] ?? {};
    return event.cause === 'absent' && !event.certain && !guards.coverInclude(event)
      && references.some((used) => used.kind === 'constant' && used.start >= start && used.end <= end && includes.valuesOf(used.name));
  };
  const unread = happenings.all('missing').filter(({ event: { file, site, cause, template } }) =>
    cause !== 'optional' && template === undefined && workspace.facts(file).includes[site]?.within === 0);
  const spreading = unread.filter(({ event, route }) => isGuessed(event) || [...filesOf(route.walk)].every((file) => hosting.gapBeside(file)));
  return [...new Set([...spreading.map(({ event }) => event.file), ...workspace.files().filter((file) => workspace.facts(file).skipped !== undefined)])];
}

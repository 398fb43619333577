import type { Program } from '../program.ts';
import { looksLikeScript } from '../scripts.ts';
import type { Survey } from '../survey.ts';
import { matchSites, wordingOf } from './sites.ts';

/** The last survey with an edited file's includes as they stand now. */
export interface Renumbered {
  survey: Survey;
  /** The files that the includes led to which have gone. */
  dropped: ReadonlySet<string>;
  /** It is plain which includes have gone. The part of no other file rests on them, as it may on a partly known path or on the last include of a script. */
  isReliable(): boolean;
}

/** @param before the file's facts as the survey saw them; without them it stays as it is */
export function renumbered(last: Program, file: string, before = last.workspace.facts(file)): Renumbered {
  const { survey, workspace } = last;
  const { includes } = workspace.facts(file);
  const indexes = matchSites(before.includes, includes);
  if (indexes.every((index, old) => index === old)) return { survey, dropped: new Set(), isReliable: () => true };
  const gone = [...before.includes.entries()].filter(([old]) => indexes[old] === undefined);
  const destinations = gone.flatMap(([old]) => survey.graph.destinations(file, old) ?? []);
  const dropped = new Set(destinations.flatMap(({ targets }) => [...targets]));
  const graph = survey.graph.renumbered(file, indexes);
  const isFreed = (target: string): boolean => workspace.isOwn(target) && graph.includers(target).length === 0 && looksLikeScript(last, target);
  return {
    survey: survey.withGraph(graph),
    dropped,
    isReliable: () => !gone.some(([, site]) => includes.some((kept) => wordingOf(kept) === wordingOf(site)))
      && destinations.every(({ patterns, possible }) => patterns.size + possible.size === 0) && ![...dropped].some(isFreed),
  };
}

import type { FileFacts } from '../../php/facts.ts';
import type { Program } from '../program.ts';
import { looksLikeScript } from '../scripts.ts';
import type { Survey } from '../survey.ts';
import { matchSites } from './sites.ts';

/** The last survey with an edited file's includes as they stand now. */
export interface Renumbered {
  survey: Survey;
  /** No include has gone on which the part of another file may depend: one with a partly known path, or the last one of a script. */
  keepsRoles(): boolean;
}

/** @param before the file's facts as the survey saw them */
export function renumbered(last: Program, file: string, before: FileFacts): Renumbered {
  const { survey, workspace } = last;
  const indexes = matchSites(before.includes, workspace.facts(file).includes);
  if (indexes.every((index, old) => index === old)) return { survey, keepsRoles: () => true };
  const gone = indexes.flatMap((index, old) => (index === undefined ? survey.graph.destinations(file, old) ?? [] : []));
  const graph = survey.graph.renumbered(file, indexes);
  const isFreed = (target: string): boolean => workspace.isOwn(target) && graph.includers(target).length === 0 && looksLikeScript(last, target);
  return {
    survey: survey.withGraph(graph),
    keepsRoles: () => gone.every(({ targets, patterns, possible }) => patterns.size + possible.size === 0 && ![...targets].some(isFreed)),
  };
}

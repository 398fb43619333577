import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { Declaration, FileFacts } from '../../php/facts.ts';
import { symbolKey } from '../../php/names.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { keptSites } from './sites.ts';
import type { Uses } from './uses.ts';

/** Further includes wait for the retake. */
const MOST_SITES = 50;

/** What an edit has written anew in a file. */
export interface Rewrites {
  /** Indexes into its includes. */
  sites: readonly number[];
  /** The top level's declarations of each name that it now declares more often, less often, or under another condition. */
  declarations: readonly Declaration[];
  /** Where calls start that have given a helper's include its name. */
  calls: readonly number[];
  uses: Uses;
  /** Present if any of its code may run otherwise. Only where no include has come and no loader has changed can a short walk tell of its names. */
  rework?: { loadsNoMore: boolean };
}

/** What a file had when it was last looked at. */
type Wording = Pick<FileFacts, 'includes' | 'declarations'>;

/** @param offsets in includes, or at the start of such calls, that count as rewritten in any case */
export function rewritesOf(before: Wording, after: Wording, offsets: readonly number[], uses: Uses): Rewrites {
  const kept = keptSites(before.includes, after.includes);
  const sites = after.includes.flatMap(({ start, end }, site) => (!kept.has(site) || offsets.some((offset) => start <= offset && offset < end) ? site : []));
  const [old, fresh] = [mannersOf(before), mannersOf(after)];
  const isRewritten = (key: string): boolean => old.get(key) !== fresh.get(key);
  return {
    sites: sites.slice(0, MOST_SITES),
    declarations: after.declarations.filter(({ kind, name, within }) => within === 0 && isRewritten(`${kind} ${symbolKey(kind, name)}`)),
    calls: offsets.filter((offset) => !after.includes.some(({ start, end }) => start <= offset && offset < end)),
    uses,
  };
}

/** Only a run to the file's end tells about these. */
export function needsWholeRun(workspace: Workspace, { declarations, calls, uses, rework }: Rewrites): boolean {
  return rework !== undefined || calls.length > 0 || uses.needRun || declarations.some((declaration) => hasRival(workspace, declaration));
}

/** Only a declaration that has one can be a duplicate, unless its file runs twice. */
function hasRival(workspace: Workspace, { kind, name }: Declaration): boolean {
  return workspace.namesakesOf(kind, name).length > 1 || builtin(kind, name, ALL_VERSIONS) !== undefined;
}

/** By name, whether each of its declarations has a condition. */
function mannersOf({ declarations }: Wording): Map<string, string> {
  const manners = new Map<string, string>();
  for (const { kind, name, conditional } of declarations) {
    const key = `${kind} ${symbolKey(kind, name)}`;
    manners.set(key, `${manners.get(key) ?? ''}${Number(conditional)}`);
  }
  return manners;
}

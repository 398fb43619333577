import { distance } from 'fastest-levenshtein';
import { basename, child, dirname } from '../../host/paths.ts';
import { usesByName } from '../../program/file-tables.ts';
import type { Program } from '../../program/program.ts';
import { SETTINGS_FILE } from '../../runtime/loading/settings-files.ts';
import { soleNearest } from '../text/slips.ts';

const MOST = 3;
const MOST_SLIPS = 2;

export interface NearFile {
  target: string;
  /** As `Fix.needsChoice`: it may be another part's file that happens to have such a name. */
  needsChoice: boolean;
}

/** The files that a missing path may have been meant for, likeliest first: its namesakes elsewhere, then typing slips beside it. */
export function nearFiles(program: Program, from: string, missing: string): NearFile[] {
  const { workspace } = program;
  const [folder, name] = [dirname(missing), basename(missing)];
  const namesakes = [...new Set([...workspace.files(), ...program.composers.loading(from).map(({ autoloadFile }) => autoloadFile)])]
    .filter((file) => file !== from && basename(file).toLowerCase() === name.toLowerCase() && program.canMeet(from, file))
    .sort((a, b) => sharedEnd(b, missing) - sharedEnd(a, missing) || distance(a, missing) - distance(b, missing));
  const allowed = Math.min(MOST_SLIPS, Math.ceil(name.replace(/\.\w+$/, '').length / 3));
  const slips = (workspace.isInSight(folder) ? workspace.host.list(folder) : [])
    .filter((entry) => entry.kind === 'file' && (distance(entry.name, name) <= allowed || entry.name === `${name}.php`))
    .sort((a, b) => distance(a.name, name) - distance(b.name, name))
    .map((entry) => child(folder, entry.name)).filter((file) => file !== from);
  const targets = [...new Set([...namesakes, ...slips])].slice(0, MOST);
  const used = targets.filter((target) => usesNameOf(program, from, target));
  const meant = used.length === 1 ? used[0] : namesakes.length > 0 ? movedTo(program, missing, namesakes) : soleSlipOf(name, slips);
  return targets.map((target) => ({ target, needsChoice: target !== meant })).sort((a, b) => Number(a.needsChoice) - Number(b.needsChoice));
}

function usesNameOf({ workspace }: Program, user: string, file: string): boolean {
  return workspace.outline(file).declarations.some(({ name }) => usesByName(workspace.facts(user)).has(name));
}

/** Each part of a program may have settings of its own, and a file that other code includes is no stand-in for one of an absent folder. */
function movedTo({ workspace, survey }: Program, missing: string, [best, next]: readonly string[]): string | undefined {
  if (best === undefined) return undefined;
  if (sharedEnd(best, missing) > (next === undefined ? 1 : sharedEnd(next, missing))) return best;
  const isLikely = !survey.graph.isIncluded(best) || (workspace.host.kind(dirname(missing)) === 'folder' && !SETTINGS_FILE.test(missing));
  return next === undefined && isLikely ? best : undefined;
}

function soleSlipOf(name: string, files: readonly string[]): string | undefined {
  return files.find((file) => basename(file) === `${name}.php`) ?? soleNearest(name, files, basename);
}

/** How many names two paths end in alike. */
function sharedEnd(a: string, b: string): number {
  const steps = b.split('/').reverse();
  return [...a.split('/').reverse(), undefined].findIndex((step, index) => step !== steps[index]);
}

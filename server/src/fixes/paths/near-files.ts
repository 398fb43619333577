import { distance } from 'fastest-levenshtein';
import { basename, child, dirname } from '../../host/paths.ts';
import type { Program } from '../../program/program.ts';

const MOST = 3;
const MOST_SLIPS = 2;

/** The files that a missing path may have been meant for, likeliest first: its namesakes elsewhere, then typing slips beside it. */
export function nearFiles(program: Program, from: string, missing: string): string[] {
  const { workspace } = program;
  const [folder, name] = [dirname(missing), basename(missing)];
  const namesakes = [...workspace.files(), ...program.composers.loading(from).map(({ autoloadFile }) => autoloadFile)]
    .filter((file) => basename(file).toLowerCase() === name.toLowerCase() && program.canMeet(from, file))
    .sort((a, b) => sharedEnd(b, missing) - sharedEnd(a, missing) || distance(a, missing) - distance(b, missing));
  const allowed = Math.min(MOST_SLIPS, Math.ceil(name.replace(/\.\w+$/, '').length / 3));
  const slips = (workspace.isInSight(folder) ? workspace.host.list(folder) : [])
    .filter((entry) => entry.kind === 'file' && (distance(entry.name, name) <= allowed || entry.name === `${name}.php`))
    .sort((a, b) => distance(a.name, name) - distance(b.name, name))
    .map((entry) => child(folder, entry.name));
  return [...new Set([...namesakes, ...slips])].filter((file) => file !== from).slice(0, MOST);
}

/** How many names two paths end in alike. */
function sharedEnd(a: string, b: string): number {
  const steps = b.split('/').reverse();
  return [...a.split('/').reverse(), undefined].findIndex((step, index) => step !== steps[index]);
}

import { ancestors, dirname, isWithin, join, relative } from '../../host/paths.ts';
import type { Program } from '../../program/program.ts';
import type { Missing } from '../../runtime/trace.ts';

/** One folder of the same name, as `admin`, is there by chance. */
const FEWEST_TWINS = 2;
const UPDATES = /(^|\/)(updates?|upgrades?|patch(es)?)(\/|$)/i;

/** A folder that repeats the application's own layout, and the file that an include finds once it has been copied over the application. */
export interface Overlay {
  folder: string;
  target: string;
}

/** As addons/stats/panel/admin/list.php includes `../class/config.php`, which is panel/class/config.php. */
export function overlayOf(program: Program, { file, path, supplier }: Missing): Overlay | undefined {
  const { workspace } = program;
  const { root } = workspace.projectOf(file);
  if (supplier) return undefined;
  for (const folder of ancestors(dirname(file))) {
    if (folder === root || !isWithin(root, folder)) break;
    const twinOf = (one: string): string => join(root, relative(folder, one));
    if (!isWithin(folder, path)) continue;
    const [isThere, replaces] = [path, file].map((one) => workspace.host.kind(twinOf(one)) === 'file');
    // An update has only the files that it replaces, and is copied over an installation, which has what git ignores.
    const isUpdate = replaces && UPDATES.test(relative(root, dirname(folder))) && (isThere || workspace.isIgnoredByGit(twinOf(path)));
    if (isUpdate && !isWired(program, file, folder)) return { folder, target: twinOf(path) };
    if (!isThere || replaces) continue;
    const inner = new Set([file, path].flatMap((one) => [...ancestors(dirname(one))]).filter((one) => one !== folder && isWithin(folder, one)));
    const twins = [...inner].filter((one) => [one, twinOf(one)].every((either) => workspace.host.kind(either) === 'folder'));
    if (twins.length >= FEWEST_TWINS && !isWired(program, file, folder)) return { folder, target: twinOf(path) };
  }
  return undefined;
}

/** Code that the application loads, or that reaches it, runs where it lies. Where a relative path leads may be a guess, so that does not count. */
function isWired(program: Program, file: string, folder: string): boolean {
  const { workspace, survey: { graph } } = program;
  const leadsOut = (site: number): boolean =>
    graph.destinations(file, site)?.hasAbsolute === true && program.includeTargets(file, site).some((target) => !isWithin(folder, target));
  return graph.includers(file).some((includer) => !isWithin(folder, includer.file)) || workspace.facts(file).includes.some((_, site) => leadsOut(site));
}

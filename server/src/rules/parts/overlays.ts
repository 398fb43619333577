import { ancestors, dirname, isWithin, join, relative } from '../../host/paths.ts';
import type { Program } from '../../program/program.ts';
import type { Missing } from '../../runtime/trace.ts';

/** One folder of the same name, as `admin`, is there by chance. */
const FEWEST_TWINS = 2;

/** A folder that repeats the application's own layout, and the file that an include finds once it has been copied over the application. */
export interface Overlay {
  folder: string;
  target: string;
}

/** As addons/stats/panel/admin/list.php includes `../class/config.php`, which is panel/class/config.php. */
export function overlayOf(program: Program, { file, path, supplier }: Missing): Overlay | undefined {
  const { workspace, survey } = program;
  const { root } = workspace.projectOf(file);
  if (supplier) return undefined;
  // Where a relative path leads may be a guess, from another script's working directory.
  const anchored = workspace.facts(file).includes.flatMap((_, site) => (survey.graph.destinations(file, site)?.hasAbsolute ? program.includeTargets(file, site) : []));
  for (const folder of ancestors(dirname(file))) {
    if (folder === root || !isWithin(root, folder)) break;
    const twinOf = (one: string): string => join(root, relative(folder, one));
    if (!isWithin(folder, path) || workspace.host.kind(twinOf(path)) !== 'file' || workspace.host.kind(twinOf(file)) !== undefined) continue;
    const inner = new Set([file, path].flatMap((one) => [...ancestors(dirname(one))]).filter((one) => one !== folder && isWithin(folder, one)));
    const twins = [...inner].filter((one) => [one, twinOf(one)].every((either) => workspace.host.kind(either) === 'folder'));
    // Code that the application loads, or that reaches it, runs where it lies.
    const isWired = survey.graph.includers(file).some((includer) => !isWithin(folder, includer.file))
      || anchored.some((target) => !isWithin(folder, target));
    if (twins.length >= FEWEST_TWINS && !isWired) return { folder, target: twinOf(path) };
  }
  return undefined;
}

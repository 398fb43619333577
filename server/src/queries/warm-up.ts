import { child } from '../host/paths.ts';
import type { Composers } from '../loaders/composer/composers.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { HeadStart } from './forecast/head-start.ts';
import { glance } from './glance.ts';
import { isPlainPhp, someFolder } from './size.ts';

/** In milliseconds. A larger workspace is listed when it is needed. */
const LONGEST_LISTING = 1000;
/** In characters: how much code it takes for V8 to compile the parser, and the largest file to use for that. */
const ENOUGH_CODE = 25_000;
const MOST_SAMPLES = 40;
const BATCH = 300;

/** Does what any first answer needs, whichever file it is about: the listing, the search of all text, Composer's rules, and a first run of the parser. */
export function warmUp(workspace: Workspace, composers: Composers, headStart: HeadStart | undefined): void {
  if (!list(workspace, headStart)) return;
  const files = workspace.files();
  headStart?.give(files);
  for (const root of workspace.roots) for (const composer of composers.loading(child(root, 'index.php'))) composer.find('LoadstoneProbe', []);
  let read = 0;
  for (let sample = 0; sample < Math.min(MOST_SAMPLES, files.length) && read < ENOUGH_CODE; sample++) {
    // From all over the workspace, so that they are not all of one kind.
    const file = files[Math.floor(((sample * 0.618) % 1) * files.length)] ?? '';
    const { length } = workspace.text(file) ?? '';
    if (length > ENOUGH_CODE) continue;
    read += length;
    const { references } = workspace.facts(file);
    for (const { start } of new Map(references.map((one) => [one.kind, one])).values()) glance({ workspace, composers, isIndexed: false }, file, start);
  }
}

/** False if it takes too long. The worker searches what has been listed meanwhile. */
function list(workspace: Workspace, headStart: HeadStart | undefined): boolean {
  const deadline = performance.now() + LONGEST_LISTING;
  const found: string[] = [];
  return !someFolder(workspace, (entries, folder) => {
    for (const entry of entries) if (isPlainPhp(entry)) found.push(child(folder, entry.name));
    if (found.length >= BATCH) headStart?.give(found.splice(0));
    return performance.now() > deadline;
  });
}

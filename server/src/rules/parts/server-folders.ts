import { append } from '../../host/lists.ts';
import type { Happening } from '../../program/happenings.ts';
import type { Program } from '../../program/program.ts';
import { isBarePath } from '../../runtime/loading/include-path.ts';
import type { Missing } from '../../runtime/trace.ts';

const FEWEST_FILES = 10;
const FEWEST_NAMES = 3;

/** A folder that so many bare includes would need on the include path that the server must have it there. */
export interface ServerFolder {
  folder: string;
  /** How many files have such an include. */
  files: number;
  /** The one that stands for them all. */
  first: Missing;
}

const known = new WeakMap<Program, ServerFolder[]>();

/** @param isReported whether an include counts as a fault at all */
export function serverFolderOf(program: Program, event: Missing, isReported: (happening: Happening<'missing'>) => boolean): ServerFolder | undefined {
  const candidates = candidatesFor(program, event);
  if (candidates.length === 0) return undefined;
  const folders = known.get(program) ?? findFolders(program, isReported);
  known.set(program, folders);
  return folders.find(({ folder }) => candidates.includes(folder));
}

/** The folders from which the bare path would lead to a file. */
export function foldersWith({ survey }: Program, { written }: Missing): string[] {
  return isBarePath(written) && !written.includes('*') ? survey.patterns.files(`*/${written}`).map((file) => file.slice(0, -written.length - 1)) : [];
}

function candidatesFor(program: Program, event: Missing): string[] {
  return event.cause === 'absent' && !event.supplier ? foldersWith(program, event) : [];
}

/** The one that most includes need comes first, and takes those that several could serve. */
function findFolders(program: Program, isReported: (happening: Happening<'missing'>) => boolean): ServerFolder[] {
  const byFolder = new Map<string, Missing[]>();
  for (const happening of program.happenings.all('missing')) {
    const { event } = happening;
    const folders = program.workspace.isReported(event.file) ? candidatesFor(program, event) : [];
    if (folders.length > 0 && isReported(happening)) for (const folder of folders) append(byFolder, folder, event);
  }
  const found: ServerFolder[] = [];
  const served = new Set<Missing>();
  for (const [folder, all] of [...byFolder].sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || (a < b ? -1 : 1))) {
    const events = all.filter((event) => !served.has(event)).sort((a, b) => (a.file === b.file ? a.site - b.site : a.file < b.file ? -1 : 1));
    const [first] = events;
    const files = new Set(events.map(({ file }) => file)).size;
    if (!first || files < FEWEST_FILES || new Set(events.map(({ written }) => written)).size < FEWEST_NAMES) continue;
    found.push({ folder, files, first });
    for (const event of events) served.add(event);
  }
  return found;
}

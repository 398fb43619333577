import { carryOver, type Learnt, type Summary } from '../engine.ts';
import { BUILD } from '../host/build-id.ts';
import { CacheStore } from '../host/cache-store.ts';
import { DiskHost } from '../host/disk-host.ts';
import { pack, unpack } from '../host/packing.ts';
import { basename } from '../host/paths.ts';
import { filesChangedSince, RecordingHost, type Recording } from '../host/recording-host.ts';
import type { Reported } from './report.ts';
import type { Session } from './session.ts';

/** Working out a fix goes through its whole file, so `check` names those of only so many findings in each. */
export const MOST_WITH_FIXES = 1_000;

/** What `check` has found in the paths that the user named. */
export interface Findings {
  files: string[];
  diagnostics: Reported[];
  summary(): Summary;
}

interface Kept {
  recording: Recording;
  files: string[];
  diagnostics: (Omit<Reported, 'fixes'> & { fixes: ReturnType<Reported['fixes']> })[];
  summary: Summary;
  settingsProblems: string[];
}

/** With more, some change is all but sure to matter. */
const MOST_CHANGED = 100;

/** Those of the last analysis, if nothing that it rests on has changed. */
export async function findingsOf(session: Session): Promise<Findings> {
  const { host, cacheFolder } = session;
  if (cacheFolder === undefined || !(host instanceof RecordingHost)) return workOut(session);
  const store = new CacheStore(cacheFolder);
  const name = JSON.stringify(['findings', BUILD, session.roots, [...session.paths]]);
  // What the analysis has learnt is only unpacked if a file has changed.
  const [packed, learnt] = store.load(name);
  const last = packed && unpack(packed) as Kept;
  const reused = last && await reuse(last, learnt, session.roots, cacheFolder);
  if (reused) session.tellOfSettings(reused.settingsProblems);
  else if (last) host.resume(last.recording);
  const kept = reused ?? await renew(session, host, (...parts) => store.save(name, parts.flatMap((part) => (part ? [pack(part)] : []))));
  return { files: kept.files, diagnostics: kept.diagnostics.map((found) => ({ ...found, fixes: () => found.fixes })), summary: () => kept.summary };
}

async function reuse(last: Kept, learnt: Uint8Array | undefined, roots: readonly string[], cacheFolder: string): Promise<Kept | undefined> {
  const host = new DiskHost();
  const changed = filesChangedSince(last.recording, host, MOST_CHANGED);
  if (changed?.length === 0) return last;
  // Code that nests deeper than the stack allows is for the analysis to deal with.
  const diagnostics = changed && learnt
    && await carryOver({ host, roots, cacheFolder }, unpack(learnt) as Learnt, changed, last.diagnostics).catch(() => undefined);
  return Array.isArray(diagnostics) ? { ...last, diagnostics } : undefined;
}

async function renew(session: Session, host: RecordingHost, save: (kept: Kept, learnt: Learnt | undefined) => void): Promise<Kept> {
  const { files, diagnostics, summary } = await workOut(session);
  const plain = diagnostics.map((found) => ({ ...found, fixes: found.fixes().map(({ title, safe, needsChoice }) => ({ title, safe, needsChoice })) }));
  const [counts, learnt] = [summary(), session.engine.learnt()];
  const kept = { files, diagnostics: plain, summary: counts, settingsProblems: session.engine.settingsProblems(), recording: host.recording() };
  try {
    // A run that had something to log must do so again.
    if (!session.hasLogged) save(kept, learnt);
  } catch {
    // The run is none the worse for it.
  }
  return kept;
}

async function workOut(session: Session): Promise<Findings> {
  await session.index();
  const files = session.files();
  const summary = (): Summary => ({ ...session.engine.summary(), files: files.filter((file) => basename(file) !== 'composer.json').length });
  return { files, diagnostics: withFewFixes(session.diagnose()), summary };
}

function withFewFixes(diagnostics: readonly Reported[]): Reported[] {
  const counts = new Map<string, number>();
  return diagnostics.map((found) => {
    const count = (counts.get(found.location.file) ?? 0) + 1;
    counts.set(found.location.file, count);
    return count > MOST_WITH_FIXES ? { ...found, fixes: () => [] } : found;
  });
}

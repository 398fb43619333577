import type { Summary } from '../engine.ts';
import { BUILD } from '../host/build-id.ts';
import { CacheStore } from '../host/cache-store.ts';
import { DiskHost } from '../host/disk-host.ts';
import { pack, unpack } from '../host/packing.ts';
import { basename } from '../host/paths.ts';
import { isStillTrue, RecordingHost, type Recording } from '../host/recording-host.ts';
import type { Reported } from './report.ts';
import type { Session } from './session.ts';

/** Working out a fix goes through its whole file, so `check` names those of only so many findings in each. */
export const MOST_WITH_FIXES = 200;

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
}

/** Those of the last run, if nothing that it looked at has changed. */
export async function findingsOf(session: Session): Promise<Findings> {
  const { host, cacheFolder } = session;
  if (cacheFolder === undefined || !(host instanceof RecordingHost)) return workOut(session);
  const store = new CacheStore(cacheFolder);
  const name = JSON.stringify(['findings', BUILD, session.roots, [...session.paths]]);
  const [chunk] = store.load(name);
  const last = chunk && unpack(chunk) as Kept;
  const kept = last && isStillTrue(last.recording, new DiskHost()) ? last : await renew(session, host, (fresh) => store.save(name, [pack(fresh)]));
  return { files: kept.files, diagnostics: kept.diagnostics.map((found) => ({ ...found, fixes: () => found.fixes })), summary: () => kept.summary };
}

async function renew(session: Session, host: RecordingHost, save: (kept: Kept) => void): Promise<Kept> {
  const { files, diagnostics, summary } = await workOut(session);
  const plain = diagnostics.map((found) => ({ ...found, fixes: found.fixes().map(({ title, safe }) => ({ title, safe })) }));
  const kept = { files, diagnostics: plain, summary: summary(), recording: host.recording() };
  try {
    // A run that had something to log must do so again.
    if (!session.hasLogged) save(kept);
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

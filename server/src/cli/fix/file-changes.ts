import type { Edit, TextChange } from '../../engine.ts';
import type { Host, Source } from '../../host/host.ts';
import { isWithin } from '../../host/paths.ts';
import { hasStrayBytes } from '../../host/stray-bytes.ts';
import { eventualRealPath, WriteRefused, type FileChanges } from '../../host/write-files.ts';

export interface Territory {
  host: Host;
  roots: readonly string[];
  /** False for installed packages. */
  isEditable(path: string): boolean;
}

/** What an edit does to whole files. Throws `WriteRefused` if any part of it may not or cannot be done. */
export function fileChangesOf(edit: Edit, { host, roots, isEditable }: Territory): FileChanges {
  const own = (path: string): string => {
    const real = eventualRealPath(host, path);
    if (!roots.some((root) => isWithin(root, real))) throw new WriteRefused(real, 'is outside the workspace');
    if (!isEditable(real)) throw new WriteRefused(real, 'belongs to an installed package');
    return real;
  };
  const taken = new Set<string>();
  const vacant = (path: string): string => {
    const real = own(path);
    if (host.kind(real) || taken.has(real)) throw new WriteRefused(real, 'exists already');
    if (hasStrayBytes(real)) throw new WriteRefused(real, 'would have a name that is not UTF-8');
    taken.add(real);
    return real;
  };
  const toUtf8 = new Set(edit.saveAsUtf8?.map(own));
  const changes = edit.changes.map((change) => ({ ...change, file: own(change.file) }));
  return {
    rewrites: [...new Set([...changes.map(({ file }) => file), ...toUtf8])].map((file) => {
      const before = host.read(file);
      if ('problem' in before) throw new WriteRefused(file, before.problem);
      // What is read as Latin-1 has no mark to lose, and must keep its bytes.
      const encoding = toUtf8.has(file) && before.encoding !== 'latin1' ? 'utf8' : before.encoding;
      return { file, before, after: { text: changed(before, changes.filter((change) => change.file === file)), encoding } };
    }),
    creations: (edit.creations ?? []).map(({ file, text }) => ({ file: vacant(file), text })),
    moves: (edit.moves ?? []).map(({ from, to }) => ({ from: own(from), to: vacant(to) })),
  };
}

export function pathsOf({ rewrites, creations, moves }: FileChanges): string[] {
  return [...[...rewrites, ...creations].map(({ file }) => file), ...moves.flatMap(({ from, to }) => [from, to])];
}

function changed({ text }: Source, changes: readonly TextChange[]): string {
  const lineEnd = /(?<!\r)\n/.test(text) ? undefined : /\r\n?/.exec(text)?.[0];
  let result = '';
  let done = 0;
  for (const { file, start, end, text: inserted } of changes.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < done || end < start || end > text.length) throw new WriteRefused(file, 'does not fit the changes');
    result += text.slice(done, start) + (lineEnd === undefined ? inserted : inserted.replace(/\r?\n/g, lineEnd));
    done = end;
  }
  return result + text.slice(done);
}

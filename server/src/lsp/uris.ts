import { URI } from 'vscode-uri';
import type { Host } from '../host/host.ts';
import { ancestors, basename, child, dirname, fromNative, join, relative } from '../host/paths.ts';
import { withReplacements } from '../host/stray-bytes.ts';

/** Undefined unless it is a `file:` URI. */
export function pathOfUri(uri: string, platform: string = process.platform): string | undefined {
  if (!/^file:/i.test(uri)) return undefined;
  const { authority, path } = URI.parse(uri);
  if (platform !== 'win32') return fromNative(path, platform);
  const isShare = authority !== '' && authority !== 'localhost';
  return fromNative(isShare ? `//${authority}${path}` : path.replace(/^\/(?=[a-z]:)/i, ''), platform);
}

export function uriOfPath(path: string): string {
  return URI.file(withReplacements(path)).toString();
}

/** The real path that a file has, or would have if it were saved. */
export function realPathOf(disk: Host, path: string): string {
  for (const above of ancestors(path)) {
    // Where names ignore letter case, an editor keeps the spelling with which it was started.
    const spelled = process.platform === 'linux' ? above : disk.spelledOnDisk(above) ?? above;
    const real = disk.realPath(spelled);
    if (real !== undefined) return join(real, relative(above, path));
  }
  return path;
}

/** As `realPathOf`, but the last name stays as it is: what is deleted or renamed is a link itself, not its target. */
export function entryPathOf(disk: Host, path: string): string {
  return dirname(path) === path ? path : child(realPathOf(disk, dirname(path)), basename(path));
}

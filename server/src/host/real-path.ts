import type { Host } from './host.ts';
import { ancestors, join, relative } from './paths.ts';

/** The real path that a file has, had before it was deleted, or would have once it is saved. */
export function nearestRealPath(host: Host, path: string): string {
  const present = host.realPath(path);
  if (present !== undefined) return present;
  for (const above of ancestors(path)) {
    const real = host.realPath(above);
    if (real !== undefined) return join(real, relative(above, path));
  }
  return path;
}

import { Engine } from '../../server/src/engine.ts';
import { MemoryHost } from '../../server/src/host/memory-host.ts';

export const ROOT = '/app';

/** An engine on files in memory, named relative to ROOT. After changing its `host`, call `update`. */
export function engineFor(files, options = {}) {
  const host = new MemoryHost(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${ROOT}/${file}`, text])));
  const log = (message) => {
    throw new Error(message);
  };
  return { engine: new Engine({ host, roots: [ROOT], log, ...options }), host };
}

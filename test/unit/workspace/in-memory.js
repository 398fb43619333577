import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { Composers } from '../../../server/src/loaders/composer/composers.ts';
import { Workspace } from '../../../server/src/workspace/workspace.ts';

/** A workspace at /app. A string or bytes are a file, `{ link }` a link, and any other object JSON. */
export function inMemory(files, options = {}) {
  const host = new MemoryHost();
  const put = (path, content) => {
    if (content === undefined) host.remove(`/app/${path}`);
    else if (typeof content === 'string' || content instanceof Uint8Array) host.write(`/app/${path}`, content);
    else if ('link' in content) host.link(`/app/${path}`, content.link);
    else host.write(`/app/${path}`, JSON.stringify(content));
  };
  for (const [path, content] of Object.entries(files)) put(path, content);
  const workspace = new Workspace({ host, roots: ['/app'], ...options });
  const composers = new Composers(workspace);
  return {
    host,
    workspace,
    composers,
    composer: (folder = '/app') => composers.of(workspace.projectOf(folder)),
    /** Without content the path is deleted. */
    change(path, content) {
      put(path, content);
      workspace.update([`/app/${path}`]);
      composers.update([`/app/${path}`]);
    },
  };
}

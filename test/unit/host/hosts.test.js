import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BufferHost } from '../../../server/src/host/buffer-host.ts';
import { CacheStore, defaultCacheFolder } from '../../../server/src/host/cache-store.ts';
import { DiskHost } from '../../../server/src/host/disk-host.ts';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { inFolder, writeFiles } from '../../support/folders.js';

const FILES = {
  'lib/Db.php': 'db', 'lib/loop': { link: '..' }, 'lib/gone.php': { link: '../nowhere.php' }, 'self': { link: 'self' }, 'shared': { link: 'lib' },
};

const inMemory = (use) => {
  const host = new MemoryHost();
  for (const [path, content] of Object.entries(FILES)) {
    if (typeof content === 'object') host.link(`/app/${path}`, content.link);
    else host.write(`/app/${path}`, content);
  }
  return use(host, '/app');
};
const onDisk = (use) => inFolder(FILES, (root) => use(new DiskHost(), root));

for (const [name, withHost] of Object.entries({ MemoryHost: inMemory, DiskHost: onDisk })) {
  describe(name, () => {
    it('matches names in their exact letter case', () => withHost((host, root) => {
      assert.equal(host.kind(`${root}/lib/db.php`), undefined);
      assert.equal(host.spelledOnDisk(`${root}/LIB/db.php`), `${root}/lib/Db.php`);
      assert.equal(host.spelledOnDisk(`${root}/lib/other.php`), undefined);
    }));

    it('follows links, and survives loops and dangling ones', () => withHost((host, root) => {
      assert.equal(host.realPath(`${root}/shared/loop/lib/Db.php`), `${root}/lib/Db.php`);
      assert.equal(host.kind(`${root}/self`), undefined);
      assert.deepEqual(host.list(`${root}/shared`), [
        { name: 'Db.php', kind: 'file', isLink: false }, { name: 'gone.php', kind: 'other', isLink: true }, { name: 'loop', kind: 'folder', isLink: true },
      ]);
    }));

    it('says why it cannot read', () => withHost((host, root) => {
      assert.deepEqual(host.read(`${root}/lib`), { problem: 'is a folder' });
      assert.deepEqual(host.read(`${root}/lib/gone.php`), { problem: 'does not exist' });
      assert.deepEqual(host.read(`${root}/lib/a\0b`), { problem: 'does not exist' });
      assert.deepEqual(host.read(root + '/x'.repeat(2000)), { problem: 'does not exist' });
    }));
  });
}

describe('DiskHost, as files change', () => {
  it('sees new folders and revived links after forget', () => onDisk((host, root) => {
    assert.equal(host.kind(`${root}/shared/a/b/c.php`), undefined);
    assert.deepEqual(host.list(`${root}/lib`).map((entry) => entry.kind), ['file', 'other', 'folder']);
    writeFiles(root, { 'lib/a/b/c.php': '', 'nowhere.php': '' });
    assert.equal(host.kind(`${root}/shared/a/b/c.php`), undefined);
    host.forget(`${root}/lib/a/b/c.php`);
    assert.equal(host.kind(`${root}/shared/a/b/c.php`), 'file');
    assert.deepEqual(host.list(`${root}/lib`).map((entry) => entry.name), ['Db.php', 'a', 'gone.php', 'loop']);
  }));

  it('copes with a file that vanishes or outgrows the limit', () => onDisk((host, root) => {
    const file = `${root}/lib/Db.php`;
    assert.equal(host.read(file).text, 'db');
    fs.truncateSync(file, 17 * 1024 * 1024);
    assert.deepEqual(host.read(file), { problem: 'is larger than 16 MB' });
    fs.rmSync(file);
    assert.deepEqual(host.read(file), { problem: 'does not exist' });
    host.forget(file);
    assert.equal(host.kind(file), undefined);
  }));
});

describe('a path in another letter case', () => {
  it('is looked for in each folder of that name, the exact one first', () => {
    const host = new MemoryHost({ '/app/Lib/A.php': '', '/app/lib/A.php': '', '/app/Lib/B.php': '' });
    assert.deepEqual(['lib/a.php', 'Lib/a.php', 'lib/b.php', 'lib/c.php'].map((path) => host.spelledOnDisk(`/app/${path}`)),
      ['/app/lib/A.php', '/app/Lib/A.php', '/app/Lib/B.php', undefined]);
  });

  it('follows the folders that come and go', () => {
    const host = new MemoryHost({ '/app/index.php': '' });
    assert.equal(host.spelledOnDisk('/app/lib/deep/a.php'), undefined);
    host.write('/app/Lib/deep/a.php', '');
    assert.equal(host.spelledOnDisk('/app/lib/deep/a.php'), '/app/Lib/deep/a.php');
    host.remove('/app/Lib');
    assert.equal(host.spelledOnDisk('/app/lib/deep/a.php'), undefined);
  });
});

describe('BufferHost', () => {
  it('shows unsaved text in the saved encoding, under every name of the file', () => inMemory((base) => {
    base.write('/app/lib/Db.php', Buffer.from('é', 'latin1'));
    const host = new BufferHost(base);
    host.open('/app/shared/Db.php', 'new');
    assert.deepEqual(host.read('/app/lib/Db.php'), { text: 'new', encoding: 'latin1' });
    host.close('/app/shared/Db.php');
    assert.equal(host.read('/app/lib/Db.php').text, '\udce9');
  }));

  it('makes a file that is not on disk exist, with its folders', () => inMemory((base) => {
    const host = new BufferHost(base);
    host.open('/app/shared/New/A.php', 'a');
    assert.equal(host.realPath('/app/shared/New/A.php'), '/app/lib/New/A.php');
    assert.deepEqual(host.list('/app/lib').map((entry) => entry.name), ['Db.php', 'New', 'gone.php', 'loop']);
    assert.equal(host.spelledOnDisk('/app/lib/new/a.php'), '/app/lib/New/A.php');
    host.close('/app/shared/New/A.php');
    assert.equal(host.kind('/app/lib/New'), undefined);
  }));
});

describe('CacheStore', () => {
  const chunk = Buffer.alloc(400, 7);

  it('gives back what it kept, and nothing once that is damaged', () => inFolder({}, (root) => {
    const store = new CacheStore(root);
    store.save('one', [chunk]);
    assert.deepEqual(store.load('one').map((bytes) => Buffer.from(bytes)), [chunk]);
    assert.deepEqual(store.load('other'), []);
    fs.truncateSync(`${root}/${fs.readdirSync(root)[0]}`, 300);
    assert.deepEqual(store.load('one'), []);
  }));

  it('stays within its size, and deletes only its own files', () => inFolder({ 'notes.txt': 'x'.repeat(5000) }, (root) => {
    const store = new CacheStore(root, 1000);
    for (const name of ['a', 'b', 'c', 'd']) store.save(name, [chunk]);
    assert.equal(fs.readdirSync(root).filter((name) => name.endsWith('.cache')).length, 2);
    assert.ok(fs.existsSync(`${root}/notes.txt`));
  }));

  it('lives where the platform keeps caches', () => {
    assert.equal(defaultCacheFolder({ XDG_CACHE_HOME: '/var/cache' }, 'linux'), '/var/cache/loadstone');
    assert.match(defaultCacheFolder({ XDG_CACHE_HOME: 'relative' }, 'linux'), /\/\.cache\/loadstone$/);
    assert.equal(defaultCacheFolder({ LOCALAPPDATA: 'C:\\Local' }, 'win32'), 'C:/Local/loadstone/Cache');
  });
});

import assert from 'node:assert/strict';
import { Batch } from '../../server/src/cli/fix/batch.ts';
import { DraftHost } from '../../server/src/cli/fix/draft-host.ts';
import { fileChangesOf } from '../../server/src/cli/fix/file-changes.ts';
import { MemoryHost } from '../../server/src/host/memory-host.ts';
import { inFolder, readFiles, writeFiles } from '../support/folders.js';

const NOTHING = { rewrites: [], creations: [], moves: [] };

describe('the changes of a fix', () => {
  const host = new MemoryHost({
    '/app/crlf.php': 'a\r\nb\r\n', '/app/latin1.php': Buffer.from('café', 'latin1'), '/app/bom.php': '\uFEFFa',
    '/app/vendor/x.php': 'x', '/elsewhere/y.php': 'y',
  });
  host.link('/app/linked', '/elsewhere');
  const changesOf = (edit) =>
    fileChangesOf({ changes: [], ...edit }, { host, roots: ['/app'], isEditable: (path) => !path.includes('/vendor/') });
  const change = (file, start, end, text) => ({ file, start, end, text });

  it('take the line ends of their file, in any order', () => {
    const { rewrites } = changesOf({ changes: [change('/app/crlf.php', 3, 4, 'c\nd'), change('/app/crlf.php', 0, 0, '>')] });
    assert.deepEqual(rewrites[0].after, { text: '>a\r\nc\r\nd\r\n', encoding: 'utf8' });
  });

  it('keep the encoding, unless the fix is to leave it', () => {
    assert.equal(changesOf({ changes: [change('/app/bom.php', 0, 1, 'b')] }).rewrites[0].after.encoding, 'utf8-bom');
    assert.deepEqual(changesOf({ saveAsUtf8: ['/app/bom.php'] }).rewrites[0].after, { text: 'a', encoding: 'utf8' });
  });

  const REFUSALS = [
    [{ changes: [change('/app/vendor/x.php', 0, 1, '')] }, '/app/vendor/x.php belongs to an installed package'],
    [{ changes: [change('/app/linked/y.php', 0, 1, '')] }, '/elsewhere/y.php is outside the workspace'],
    [{ creations: [{ file: '/app/linked/new/z.php', text: '' }] }, '/elsewhere/new/z.php is outside the workspace'],
    [{ moves: [{ from: '/app/bom.php', to: '/app/vendor/bom.php' }] }, '/app/vendor/bom.php belongs to an installed package'],
    [{ moves: [{ from: '/app/bom.php', to: '/app/crlf.php' }] }, '/app/crlf.php exists already'],
    [{ creations: [{ file: '/app/caf\udce9.php', text: '' }] }, '/app/caf\udce9.php would have a name that is not UTF-8'],
    [{ changes: [change('/app/crlf.php', 0, 2, ''), change('/app/crlf.php', 1, 3, '')] }, '/app/crlf.php does not fit the changes'],
  ];
  for (const [edit, message] of REFUSALS) it(`are refused when ${message}`, () => assert.throws(() => changesOf(edit), { message }));
});

describe('a batch of fixes', () => {
  const at = (file, start, ...related) =>
    ({ location: { file, start, end: start + 5 }, related: related.map((other) => ({ location: { file: other, start: 0, end: 1 } })) });
  const editing = (file, start) => ({ changes: [{ file, start, end: start + 1, text: '' }] });

  it('writes the fixes in one file together, if each stays within its own finding', () => {
    const batch = new Batch();
    assert.deepEqual([[10, 11], [20, 21], [21, 22], [30, 0]]
      .map(([marked, changed]) => batch.add(marked, at('/a', marked), editing('/a', changed))),
      [true, true, false, false]);
    assert.deepEqual(batch.steps.map(({ members }) => members), [[10, 20]]);
  });

  it('leaves for later a fix that depends on what another one moves, in either order', () => {
    const move = [at('/src/x/A', 0), { changes: [], moves: [{ from: '/src/x', to: '/src/X' }] }];
    const use = [at('/b', 9, '/src/x/B'), editing('/b', 0)];
    for (const [first, second] of [[move, use], [use, move]]) {
      const batch = new Batch();
      assert.deepEqual([batch.add(1, ...first), batch.add(2, ...second), batch.add(3, at('/c', 9), editing('/c', 0))], [true, false, true]);
    }
  });
});

describe('the disk during a run of fix', () => {
  const FILES = { 'src/x/A.php': 'a', 'src/x/deep/B.php': 'b', 'c.php': 'c' };
  const rewrite = (host, file, text) => ({ ...NOTHING, rewrites: [{ file, before: host.read(file), after: { text, encoding: 'utf8' } }] });

  it('shows drafted moves, creations and changes without making them', () => inFolder(FILES, (root) => {
    const host = new DraftHost();
    host.draft({ ...rewrite(host, `${root}/src/x/A.php`, 'new'), moves: [{ from: `${root}/src/x`, to: `${root}/lib/y` }] });
    host.draft({ ...NOTHING, creations: [{ file: `${root}/lib/y/D.php`, text: 'd' }],
      moves: [{ from: `${root}/c.php`, to: `${root}/src/x/A.php` }] });
    const names = (folder) => host.list(`${root}${folder}`).map(({ name }) => name);
    assert.deepEqual([names(''), names('/src/x'), names('/lib/y')], [['lib', 'src'], ['A.php'], ['A.php', 'D.php', 'deep']]);
    assert.deepEqual(['lib/y/A.php', 'lib/y/deep/B.php', 'src/x/A.php', 'c.php'].map((file) => host.read(`${root}/${file}`).text),
      ['new', 'b', 'c', undefined]);
    assert.deepEqual(host.drafted().map(({ file, origin, content }) =>
      [origin?.slice(root.length), file.slice(root.length), content?.before?.text]), [
      ['/src/x/A.php', '/lib/y/A.php', 'a'], [undefined, '/lib/y/D.php', undefined],
      ['/src/x/deep/B.php', '/lib/y/deep/B.php', undefined], ['/c.php', '/src/x/A.php', undefined],
    ]);
    assert.deepEqual(readFiles(root), FILES);
  }));

  it('refuses to save over what someone else wrote after the first read', () => inFolder(FILES, (root) => {
    const host = new DraftHost();
    host.save(rewrite(host, `${root}/c.php`, 'ours'));
    writeFiles(root, { 'c.php': 'theirs' });
    assert.throws(() => host.save(rewrite(host, `${root}/c.php`, 'ours again')), /has changed since it was read/);
    assert.equal(readFiles(root)['c.php'], 'theirs');
  }));
});

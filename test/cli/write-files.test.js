import assert from 'node:assert/strict';
import fs from 'node:fs';
import { writeFiles } from '../../server/src/host/write-files.ts';
import { inFolder, readFiles } from '../support/folders.js';

const FILES = { 'a.php': 'a', 'lib/b.php': 'b', 'dangling.php': { link: 'nowhere' } };

function write(root, { rewrites = [], creations = [], moves = [] }) {
  writeFiles({
    rewrites: rewrites.map(([file, before, after, encoding = 'utf8']) =>
      ({ file: `${root}/${file}`, before: { text: before, encoding }, after: { text: after, encoding } })),
    creations: creations.map((file) => ({ file: `${root}/${file}`, text: 'new' })),
    moves: moves.map(([from, to]) => ({ from: `${root}/${from}`, to: `${root}/${to}` })),
  });
}

describe('writing files', () => {
  it('rewrites, creates and moves, making the folders on the way', () => inFolder(FILES, (root) => {
    write(root, { rewrites: [['a.php', 'a', 'A']], creations: ['x/y/c.php'], moves: [['a.php', 'z/a.php'], ['lib', 'src']] });
    assert.deepEqual(readFiles(root), { 'z/a.php': 'A', 'src/b.php': 'b', 'x/y/c.php': 'new', 'dangling.php': FILES['dangling.php'] });
  }));

  it('keeps the mode and the encoding, and replaces the file in one step', () => inFolder({ run: Buffer.from('café', 'latin1') }, (root) => {
    fs.chmodSync(`${root}/run`, 0o751);
    const before = fs.statSync(`${root}/run`);
    write(root, { rewrites: [['run', 'caf\udce9', 'th\udce9', 'latin1']] });
    const after = fs.statSync(`${root}/run`);
    assert.deepEqual([readFiles(root), after.mode], [{ run: 'thé' }, before.mode]);
    assert.notEqual(after.ino, before.ino);
  }));

  it('changes only the letter case of a file and of a folder', () => inFolder(FILES, (root) => {
    write(root, { moves: [['a.php', 'A.php'], ['lib', 'Lib']] });
    assert.deepEqual(Object.keys(readFiles(root)).sort(), ['A.php', 'Lib/b.php', 'dangling.php']);
  }));

  const EARLIER = { rewrites: [['a.php', 'a', 'A']], creations: ['x/y/c.php'] };
  const REFUSALS = [
    ['a file has changed', { rewrites: [...EARLIER.rewrites, ['lib/b.php', 'older', 'B']] }, /b\.php has changed since it was read$/],
    ['a file is gone', { rewrites: [...EARLIER.rewrites, ['gone.php', '', 'B']] }, /gone\.php has changed since it was read$/],
    ['a creation would overwrite', { ...EARLIER, creations: ['x/c.php', 'lib/b.php'] }, /b\.php exists already$/],
    ['a creation would go through a link', { ...EARLIER, creations: ['dangling.php'] }, /dangling\.php exists already$/],
    ['a move would overwrite', { ...EARLIER, moves: [['lib', 'Lib'], ['a.php', 'Lib/b.php']] }, /b\.php exists already$/],
    ['a move has nothing to move', { ...EARLIER, moves: [['gone.php', 'z/gone.php']] }, /gone\.php cannot be written \(ENOENT\)$/],
  ];
  for (const [cause, changes, message] of REFUSALS) {
    it(`changes nothing when ${cause}`, () => inFolder(FILES, (root) => {
      assert.throws(() => write(root, changes), { message });
      assert.deepEqual([readFiles(root), fs.readdirSync(root).sort()], [FILES, ['a.php', 'dangling.php', 'lib']]);
    }));
  }

  it('refuses a read-only file', () => inFolder(FILES, (root) => {
    fs.chmodSync(`${root}/a.php`, 0o444);
    assert.throws(() => write(root, EARLIER), /a\.php is read-only$/);
  }));
});

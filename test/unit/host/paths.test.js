import assert from 'node:assert/strict';
import { posix } from 'node:path';
import fc from 'fast-check';
import * as paths from '../../../server/src/host/paths.ts';

describe('paths', () => {
  const segments = fc.array(fc.constantFrom('a', 'b.c', 'ab', '.', '..', '.x'), { maxLength: 6 });
  const absolute = segments.map((parts) => `/${parts.join('/')}`);

  it('agrees with Node on POSIX paths', () => {
    fc.assert(fc.property(absolute, absolute, (a, b) => {
      const [from, to] = [paths.normalize(a), paths.normalize(b)];
      assert.equal(from, posix.resolve(a));
      assert.equal(paths.dirname(from), posix.dirname(from));
      assert.equal(paths.relative(from, to), posix.relative(from, to));
      assert.equal(paths.join(from, b), posix.resolve(from, `.${b}`));
    }), { seed: 1 });
  });

  it('never climbs out of a drive or a share', () => {
    assert.equal(paths.normalize('c:/app/../..'), 'C:/');
    assert.equal(paths.normalize('//server/share/a/../../b/'), '//server/share/b');
    assert.deepEqual([...paths.ancestors('C:/app/a.php')], ['C:/app/a.php', 'C:/app', 'C:/']);
    assert.deepEqual([...paths.ancestors('//server/share/a')], ['//server/share/a', '//server/share']);
    assert.equal(paths.relative('C:/app', 'D:/lib'), 'D:/lib');
    assert.equal(paths.resolve('C:/app', 'D:/lib'), 'D:/lib');
  });

  it('converts Windows paths, and leaves backslashes alone elsewhere', () => {
    assert.equal(paths.fromNative('c:\\app\\a.php', 'win32'), 'C:/app/a.php');
    assert.equal(paths.fromNative('\\\\?\\UNC\\server\\share\\a', 'win32'), '//server/share/a');
    assert.equal(paths.toNative('//server/share/a', 'win32'), '\\\\server\\share\\a');
    assert.equal(paths.fromNative('/app/a\\b', 'linux'), '/app/a\\b');
  });

  it('tells a folder from a name that starts like it', () => {
    assert.deepEqual(['/app', '/app/a', '/apple'].map((path) => paths.isWithin('/app', path)), [true, true, false]);
    assert.deepEqual(['/a.b/c', '/a/.htaccess', '/a/b.tpl.php'].map(paths.extension), ['', '', 'php']);
  });
});

import assert from 'node:assert/strict';
import { removeSuppression, suppress } from '../../../server/src/fixes/suppress.ts';
import { workspaceOf } from './workspace.js';

describe('suppressing a diagnostic', () => {
  const table = {
    'above a line of code': '<?php\r\n\t«// @loadstone-ignore never-loaded\r\n\t»new X;\r\n',
    'in the comment above': '<?php\n// @loadstone-ignore scope-leak«, never-loaded»\nnew X;\n',
    'in the comment on the line': '<?php\nnew X; // @loadstone-ignore scope-leak«, never-loaded»\n',
    'in a template': '<p>\n<b><?= «/* @loadstone-ignore never-loaded */ »X::A ?></b>\n',
    'on the line of the opening tag': '<?php «/* @loadstone-ignore never-loaded */ »new X;\n',
    'after a string of several lines': '<?php\nf(\'a\nb\'« /* @loadstone-ignore never-loaded */ », X::A);\n',
    'for the file, from inside a heredoc': '<?php\n«// @loadstone-ignore-file never-loaded\n»echo <<<T\n{$a[X::A]}\nT;\n',
  };
  for (const [place, marked] of Object.entries(table)) {
    const [before, after] = [marked.replace(/«[^]*»/, ''), marked.replace(/[«»]/g, '')];

    it(place, () => {
      const { program, path, applied } = workspaceOf({ 'a.php': before });
      const start = before.indexOf('X');
      const fix = suppress(program.workspace, { file: path('a.php'), start, end: start + 1 }, 'never-loaded');
      assert.deepEqual(applied(fix), { 'a.php': after });
      assert.equal(fix.title, `Ignore never-loaded ${after.includes('-file') ? 'in this file' : 'on this line'}`);
    });

    it(`${place}, and back`, () => {
      const { program: { workspace }, path, applied } = workspaceOf({ 'a.php': after });
      const [suppression] = workspace.facts(path('a.php')).suppressions;
      const restored = applied(removeSuppression(workspace, path('a.php'), suppression, 'never-loaded'))['a.php'];
      assert.equal(restored.replace(' ,', ','), before);
    });
  }

  it('is not offered in JSON', () => {
    const { program, path } = workspaceOf({ 'composer.json': '{}' });
    assert.equal(suppress(program.workspace, { file: path('composer.json'), start: 0, end: 1 }, 'invalid-autoload-rule'), undefined);
  });
});

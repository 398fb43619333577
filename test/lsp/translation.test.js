import assert from 'node:assert/strict';
import { fixAll } from '../../server/src/lsp/fix-all.ts';
import { MARKDOWN } from '../../server/src/lsp/markup.ts';
import { OpenDocument } from '../../server/src/lsp/open-document.ts';
import { withoutLinks } from '../../server/src/lsp/protocol.ts';
import { pathOfUri, uriOfPath } from '../../server/src/lsp/uris.ts';

describe('server: URIs', () => {
  const CASES = [
    ['win32', 'file:///c%3A/My%20Shop/a.php', 'C:/My Shop/a.php'],
    ['win32', 'file:///C:/shop/', 'C:/shop'],
    ['win32', 'file://server/share/caf%C3%A9.php', '//server/share/café.php'],
    ['win32', 'file://wsl.localhost/Debian/srv/a.php', '//wsl.localhost/Debian/srv/a.php'],
    ['linux', 'file:///srv/100%25%20%231/a%5Cb.php', '/srv/100% #1/a\\b.php'],
    ['linux', 'file://localhost/srv/a.php', '/srv/a.php'],
  ];
  for (const [platform, uri, path] of CASES) {
    it(`reads ${uri} on ${platform}, and its own spelling of it`, () => {
      assert.equal(pathOfUri(uri, platform), path);
      if (!path.includes('\\')) assert.equal(pathOfUri(uriOfPath(path), platform), path);
    });
  }
});

describe('server: workspace text', () => {
  it('stays text in Markdown', () => {
    assert.equal(MARKDOWN.prose('![a](http://b) <img> `x*` *y*\n# z'), '\\!\\[a\\](http\\://b) \\<img\\> `x*` \\*y\\* \\# z');
    assert.equal(MARKDOWN.code('a`` [b](c)\n\nd'), '``` a`` [b](c) d ```');
    assert.equal(MARKDOWN.link('a](b', 'file:///a) b'), '[a\\](b](file:///a%29%20b)');
  });

  it('makes no link in a message', () => {
    assert.equal(withoutLinks('[a](command:b)'), '[a] (command:b)');
  });
});

describe('server: an edit that waits for no pause in typing', () => {
  const TEXT = "<?php\nrequire 'a.php';\nrequire 'b.php';\nrun();\n";
  const isWhole = (from, to) => {
    const document = new OpenDocument('file:///a.php', '/a.php', 1, TEXT);
    document.edit([{ text: TEXT.replace(from, to) }], 2);
    return document.hasWholeEdit;
  };

  it('deletes, moves, pastes or comments out a line', () => {
    const edits = [["require 'a.php';\n", ''], ["require 'b.php';\nrun();", "run();\nrequire 'b.php';"], ['run', 'stop();\nrun'], ['require', '// require']];
    assert.deepEqual(edits.map((edit) => isWhole(...edit)), [true, true, true, true]);
  });

  it('is no key stroke and no completion', () => {
    const edits = [['run', 'runs'], ['run', 'ru'], ['run();', 'run();\n    '], ['\nrun', 'run'], ['run', 'runEverything'], ['require', '/require']];
    assert.deepEqual(edits.filter((edit) => isWhole(...edit)), []);
  });
});

describe('server: shown diagnostics', () => {
  const at = (start, end = start) => ({ start: { line: 0, character: start }, end: { line: 0, character: end } });

  function marked(...changes) {
    const document = new OpenDocument('file:///a.php', '/a.php', 1, 'aa word bb');
    document.shown = [{ start: 3, end: 7 }];
    document.edit(changes, 2);
    return document.shown.map(({ start, end }) => document.text.slice(start, end));
  }

  it('follow edits around and inside them', () => {
    assert.deepEqual(marked({ range: at(10), text: '!' }, { range: at(0, 2), text: '' }), ['word']);
    assert.deepEqual(marked({ range: at(3), text: 'w ' }), ['word']);
    assert.deepEqual(marked({ text: 'aa woxxrd bb' }), ['woxxrd']);
  });

  it('go with their text', () => {
    assert.deepEqual(marked({ range: at(3, 7), text: '' }), []);
    assert.deepEqual(marked({ range: at(1, 5), text: '' }), []);
  });

  it('do not count a byte order mark that the editor sends', () => {
    const document = new OpenDocument('file:///a.php', '/a.php', 1, '\ufeff<?php');
    assert.deepEqual([document.rangeOf({ start: 0, end: 5 }), document.offsetAt(at(3).start)], [at(1, 6), 2]);
  });
});

describe('server: fixing all', () => {
  it('takes a repeated change once, and leaves out what is unsafe, overlaps or moves files', () => {
    const change = (start, end) => ({ file: '/a.php', start, end, text: 'x' });
    const finding = (safe, edit) => ({ fixes: () => [{ safe, edit: () => edit }] });
    assert.deepEqual(fixAll([
      finding(true, { changes: [change(0, 2)] }),
      finding(true, { changes: [change(0, 2), change(5, 6)] }),
      finding(true, { changes: [change(1, 3), change(10, 11)] }),
      finding(false, { changes: [change(20, 21)] }),
      finding(true, { changes: [change(30, 31)], moves: [{ from: '/a.php', to: '/b.php' }] }),
    ]).changes, [change(0, 2), change(5, 6)]);
  });
});

import assert from 'node:assert/strict';
import { engineFor, ROOT } from '../../support/engine.js';

const FILES = {
  'index.php': "<?php\n$title = 'Shop';\nrequire __DIR__ . '/config.php';\ninclude __DIR__ . '/layout.php';\necho $host;\n$own = 1;\necho $own;\n"
    + "require __DIR__ . '/footer.php';\n",
  'about.php': "<?php\n$title = 'Shop';\ninclude __DIR__ . '/layout.php';\n",
  'config.php': "<?php\n$host = 'h';\n$dir = __DIR__;\nset_include_path($dir);\nfunction host() { global $host; return $host; }\n",
  'layout.php': "<?php\n$width = 2;\ninclude __DIR__ . '/header.php';\n",
  'header.php': '<?php\necho "<h1>$title</h1>", $width, $robots ?? \'\';\n',
  'mail.php': "<?php\nfunction render($data) { extract($data); include __DIR__ . '/letter.php'; }\nrender(['name' => 'Ann']);\n",
  'letter.php': '<?= $name ?>\n',
  'footer.php': '<?php\nfunction footer() { global $host; return $host; }\n',
  'loadstone.json': '{"entryPoints": ["index.php", "about.php", "mail.php"]}',
};

describe('describing variables', () => {
  const { engine } = engineFor(FILES);
  const at = (file, text) => engine.describe(`${ROOT}/${file}`, FILES[file].lastIndexOf(text) + 1);
  const name = (path) => path.slice(ROOT.length + 1);
  const textOf = ({ file, start, end }) => `${name(file)} ${FILES[name(file)].slice(start, end)}`;
  const assignments = (file, text) => at(file, text).assignments
    .map(({ location, through }) => [textOf(location), ...through.map((include) => name(include.file))]).sort();

  it('shows each includer’s assignment, with the includes between', () => {
    assert.deepEqual(assignments('header.php', '$title'), [['about.php $title', 'about.php', 'layout.php'], ['index.php $title', 'index.php', 'layout.php']]);
  });

  it('leads into an included file', () => {
    assert.deepEqual(assignments('index.php', '$host'), [['config.php $host', 'index.php']]);
  });

  it('leads through `global`', () => {
    assert.deepEqual(assignments('footer.php', '$host'), [['config.php $host']]);
  });

  it('leads through `extract` to the call', () => {
    assert.deepEqual(assignments('letter.php', '$name'), [["mail.php 'name'", 'mail.php']]);
  });

  it('says nothing of a variable that stays in its file, or that nothing sets', () => {
    assert.equal(at('index.php', '$own'), undefined);
    assert.equal(at('header.php', '$robots'), undefined);
  });

  it('lists what an included file needs, sets and leaks', () => {
    assert.deepEqual(at('index.php', "'/config.php").variables, { needs: [], sets: ['host'], leaks: ['dir'] });
    assert.deepEqual(at('index.php', "'/layout.php").variables, { needs: ['title'], sets: ['width'], leaks: [] });
  });
});

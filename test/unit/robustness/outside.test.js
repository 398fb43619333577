import assert from 'node:assert/strict';
import { Engine } from '../../../server/src/engine.ts';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';

/** Nothing in the workspace spells this word, so it shows in an answer only if a name or a text from outside got there. */
const MARK = /private/i;
const OUTSIDE = {
  '/outside/lib.php': "<?php class PrivateClass {} function private_function() {} return 'private-value';",
  '/outside/Thing.php': '<?php class PrivateThing {}',
  '/outside/private-name.php': '<?php class PrivateOther {}',
  '/outside/composer.json': '{"autoload": {"psr-4": {"Private\\\\": "private/"}}}',
  '/outside/settings.json': '{"privateKey": 1}',
  '/outside/settings.ini': 'include_path = /app/private',
};

const USES = 'new Thing(); new Privat(); privat_function();';
const script = (code) => ({ 'index.php': `<?php ${code}\n${USES}` });
const composer = (manifest) => ({ 'composer.json': JSON.stringify(manifest), ...script("require 'vendor/autoload.php';") });
const FOLLOW = 'require __DIR__ . "/$found.php";';

const WORKSPACES = {
  'an include': script(`$found = require '/outside/lib.php'; ${FOLLOW}`),
  'an include that climbs': script(`$found = require __DIR__ . '/../outside/lib.php'; ${FOLLOW}`),
  'a misspelt include': script("require __DIR__ . '/../outside/privat-name.php';"),
  'the include path': script(`set_include_path('/outside'); $found = require 'lib.php'; ${FOLLOW}`),
  'a link to a file': { ...script(`$found = require __DIR__ . '/lib.php'; ${FOLLOW}`), 'lib.php': { link: '/outside/lib.php' } },
  'a link to a folder': { ...script("require __DIR__ . '/link/privat-name.php'; require __DIR__ . '/link/';"), link: { link: '/outside' } },
  'glob': script(`foreach (glob('/outside/*') as $found) { ${FOLLOW} }`),
  'glob through a link': { ...script(`foreach (glob(__DIR__ . '/*/p*') as $found) { ${FOLLOW} }`), link: { link: '/outside' } },
  'scandir through a link': { ...script(`foreach (scandir(__DIR__ . '/link') as $found) { ${FOLLOW} }`), link: { link: '/outside' } },
  'a loader': script('spl_autoload_register(function ($class) { require "/outside/$class.php"; });'),
  'a PSR-4 rule': composer({ autoload: { 'psr-4': { '': '../outside/' } } }),
  'a class map': composer({ autoload: { classmap: ['/outside'] } }),
  'a class map through a link': { ...composer({ autoload: { classmap: ['src'] } }), 'src/link': { link: '/outside' } },
  'Composer\'s files': composer({ autoload: { files: ['../outside/lib.php'] } }),
  'a misspelt rule': composer({ autoload: { files: ['../outside/privat-name.php'] } }),
  'a path repository': composer({ repositories: [{ type: 'path', url: '../outside' }] }),
  'auto_prepend_file': { ...script(''), '.user.ini': 'auto_prepend_file = /outside/lib.php' },
  'a linked .user.ini': { ...script("require 'none.php';"), '.user.ini': { link: '/outside/settings.ini' } },
  'a linked loadstone.json': { ...script(''), 'loadstone.json': { link: '/outside/settings.json' } },
  'a linked composer.json': { ...script(''), 'composer.json': { link: '/outside/composer.json' } },
};

function engineOver(files, settings) {
  const host = new MemoryHost(OUTSIDE);
  for (const [file, content] of Object.entries(files)) {
    if (typeof content === 'object') host.link(`/app/${file}`, content.link);
    else host.write(`/app/${file}`, content);
  }
  return new Engine({ host, roots: ['/app'], settings, log: assert.fail });
}

function allAnswers(files, settings) {
  const engine = engineOver(files, settings);
  const answers = engine.files().map((file) => [
    engine.diagnose(file).map((found) => [found, found.fixes()]),
    [...files[file.slice('/app/'.length)]].map((_, offset) => [engine.describe(file, offset), engine.complete(file, offset)]),
    engine.links(file), engine.graph(file), engine.status(file), [...engine.classmap(file)], engine.explain('Thing', file),
  ]);
  return JSON.stringify([engine.settingsProblems(), answers]);
}

describe('files outside the workspace', () => {
  for (const [name, files] of Object.entries(WORKSPACES)) {
    it(`show in no answer through ${name}`, () => {
      assert.deepEqual(allAnswers(files).match(new RegExp(`.{0,80}${MARK.source}.{0,40}`, 'i'))?.[0], undefined);
    });
  }

  for (const [name, autoload, code] of [
    ['a PSR-4 rule', { 'psr-4': { '': '../outside/' } }, 'new Thing();'],
    ['a class map', { classmap: ['../outside'] }, 'new PrivateClass();'],
    ['a class map through a link', { classmap: ['src'] }, 'new PrivateClass();'],
    ["Composer's files", { files: ['../outside/lib.php'] }, 'private_function(); new PrivateClass();'],
  ]) {
    it(`are unknown, and not missing, behind ${name}`, () => {
      const engine = engineOver({
        'composer.json': JSON.stringify({ autoload }), 'src/link': { link: '/outside' },
        'index.php': `<?php require 'vendor/autoload.php'; ${code}`, 'unreached.php': `<?php function unreached() { ${code} }`,
      });
      assert.deepEqual(engine.files().flatMap((file) => engine.diagnose(file)).map(({ message }) => message), []);
    });
  }

  it('show once their folder is a configured include path', () => {
    assert.match(allAnswers(WORKSPACES['an include'], { includePaths: ['/outside'] }), MARK);
  });
});

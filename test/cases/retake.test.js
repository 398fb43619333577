import assert from 'node:assert/strict';
import { BufferHost } from '../../server/src/host/buffer-host.ts';
import { analysed, pages, SHOP } from '../support/edited.js';
import { ROOT } from '../support/engine.js';
import { fuzzCases } from '../support/fuzzing.js';
import { compareReview } from '../support/reviews.js';

describe('findings after an edit, before all walks are taken again', () => {
  it('follow a page through faults and their mending', async () => {
    const { review } = analysed(SHOP);
    assert.deepEqual(await review('page3.php', 'echo', 'audit();\necho'), ['never-loaded']);
    assert.deepEqual(await review('page3.php', 'echo', "require __DIR__ . '/lib/audit.php';\necho"), ['used-before-load']);
    assert.deepEqual(await review('page3.php', 'audit();\n', "require __DIR__ . '/lib/nowhere.php';\n"), ['unresolved-include']);
    assert.deepEqual(await review('page3.php', 'nowhere', 'mail'), ['repeated-include']);
    assert.deepEqual(await review('page3.php', "require __DIR__ . '/lib/mail.php';", 'audit_later();'), ['unresolved-function']);
    assert.deepEqual(await review('page3.php', 'audit_later();', ''), []);
  });

  it('follow a file that all pages share, and one whose function makes a path', async () => {
    const { review } = analysed(SHOP);
    assert.deepEqual(await review('lib/mail.php', 'send', 'price'), ['duplicate-definition']);
    assert.deepEqual(await review('lib/mail.php', 'price', 'send'), []);
    assert.deepEqual(await review('lib/prices.php', '/$name', '/old/$name'), []);
    assert.deepEqual(await review('boot.php'), ['unresolved-include']);
  });

  it('run only the edited page', async () => {
    const { engine, review } = analysed(SHOP);
    const before = new Set(engine.analyser.program.survey.walks);
    await review('page3.php', 'echo', 'send();\necho');
    const { walks } = engine.analyser.retaken.program.survey;
    assert.deepEqual([walks.length, walks.filter((walk) => !before.has(walk)).map(({ start }) => start.file)], [before.size, [`${ROOT}/page3.php`]]);
  });

  it('keep what other pages include through an edited file', async () => {
    const files = { ...pages(3, (index) => `<?php\n$part = 'part${index}';\nrequire __DIR__ . '/frame.php';\n`), 'frame.php': '<?php\nrequire __DIR__ . "/parts/$part.php";\n' };
    const { engine, review } = analysed({ ...files, ...Object.fromEntries([0, 1, 2].map((index) => [`parts/part${index}.php`, '<?php\n'])), 'first.php': '<?php\n' });
    await review('frame.php', 'require', "require __DIR__ . '/first.php';\nrequire");
    const filesAt = (offset) => engine.describe(`${ROOT}/frame.php`, offset).files.map((file) => file.slice(ROOT.length)).sort();
    assert.deepEqual([filesAt(7), filesAt(41)], [['/first.php'], ['/parts/part0.php', '/parts/part1.php', '/parts/part2.php']]);
    assert.equal(engine.isCurrent(), false);
  });

  it('say so if more walks have seen something in the file than are taken again', async () => {
    const files = { ...pages(12, (index) => `<?php\n$part = 'part${index}';\nrequire __DIR__ . '/frame.php';\n`), 'frame.php': '<?php\nrequire __DIR__ . "/$part.php";\n' };
    const { engine, review } = analysed(files);
    assert.deepEqual(await review('frame.php', '<?php', '<?php\n// @loadstone-ignore never-loaded\n'), ['unresolved-include']);
    assert.equal(engine.review(`${ROOT}/frame.php`).isComplete, false);
  });

  it('are none for other files, and none once the text has changed again', async () => {
    const { engine, edit, review } = analysed(SHOP);
    assert.deepEqual(await review('page3.php', 'echo', 'audit();\necho'), ['never-loaded']);
    assert.equal(engine.review(`${ROOT}/page4.php`), undefined);
    edit('page3.php', 'audit', 'send');
    assert.equal(engine.review(`${ROOT}/page3.php`), undefined);
  });

  it('are none where a loader has changed, or a class or a file has come or gone', async () => {
    const files = {
      'index.php': "<?php\ndefine('SOURCE', __DIR__ . '/src');\nrequire __DIR__ . '/loader.php';\nnew Cart;\n",
      'loader.php': "<?php\nspl_autoload_register(function ($name) { require SOURCE . \"/$name.php\"; });\n",
      'lib/Cart.php': '<?php\nclass Cart {}\n',
    };
    assert.equal(await analysed(files).review('index.php', '/src', '/lib'), undefined);
    assert.equal(await analysed(files).review('loader.php', 'SOURCE', "__DIR__ . '/lib'"), undefined);
    assert.equal(await analysed(files).review('lib/Cart.php', 'Cart', 'Trolley'), undefined);
    const { engine, host, review } = analysed(SHOP);
    host.write(`${ROOT}/lib/new.php`, '<?php\n');
    engine.update([`${ROOT}/lib/new.php`]);
    assert.equal(await review('page3.php', 'echo', "require __DIR__ . '/lib/new.php';\necho"), undefined);
  });

  it('are none where a page with a loader of its own has become an entry point', async () => {
    const start = (name) => `require __DIR__ . '/loaders.php';\n(new ${name}Loader)->register();\nfunction make${name}() { return new ${name}Item; }\n`;
    const loader = (name) => `class ${name}Loader extends Loader { function prefix() { return '${name}'; } }`;
    const { review, final } = analysed({
      'loaders.php': `<?php abstract class Loader {
        function register() { spl_autoload_register([$this, 'load']); }
        function load($name) { if (str_starts_with($name, $this->prefix())) require __DIR__ . '/' . $this->prefix() . "/$name.php"; }
      } ${loader('Shop')} ${loader('Blog')}`,
      'blog.php': `<?php\n${start('Blog')}`, 'Blog/BlogItem.php': '<?php class BlogItem {}',
      'shop.php': `<?php\n${start('Shop')}return 1;`, 'Shop/ShopItem.php': '<?php class ShopItem {}',
    });
    assert.deepEqual([await review('shop.php', 'return 1;', ''), final('shop.php')], [undefined, []]);
  });

  it('leave no mark on the final ones, even if the edit is undone', async () => {
    const { edit, review, final } = analysed(SHOP);
    await review('lib/audit.php', '{}', "{ require __DIR__ . '/gone.php'; }");
    edit('lib/audit.php', "{ require __DIR__ . '/gone.php'; }", '{}');
    assert.deepEqual(final('lib/audit.php'), []);
  });

  it('are never taken back in any case, after any edit', async function () {
    this.timeout(0);
    let found = 0;
    const problems = await fuzzCases(2, async ({ disk, open, random, rounds, report }) => {
      const host = new BufferHost(disk);
      const engine = open(host);
      for (let round = 0; round < rounds; round++) {
        const changes = Object.entries(random.changes());
        const texts = changes.map(([file]) => host.read(file).text);
        for (const edited of [changes.map(([, change], index) => change(texts[index])), texts]) {
          const before = changes.map(([file]) => engine.diagnose(file));
          for (const [index, [file]] of changes.entries()) {
            host.open(file, edited[index]);
            engine.update([file]);
            await engine.retake();
          }
          changes.map(([file]) => [file, engine.review(file)]).forEach(([file, review], index) => {
            const { takenBack = [], flickering = [] } = review ? compareReview(review, before[index], engine.diagnose(file)) : {};
            found += review?.diagnostics.length ?? 0;
            for (const one of [...takenBack, ...flickering]) report(`${takenBack.includes(one)} ${one.code} ${one.message} in ${file}\n${edited[index]}`);
          });
        }
      }
    });
    assert.deepEqual(problems, []);
    assert.ok(found > 500, String(found));
  });
});

describe('a framework’s conventions after an edit', () => {
  it('are read again where they come from the edited code', async () => {
    const { review } = analysed({
      'index.php': "<?php\nfunction page() {\n  tidy();\n}\n",
      'Tools/Tidy.php': '<?php\nfunction tidy() {}\n',
    });
    assert.deepEqual(await review('index.php', 'tidy();', 'tidy(1);'), ['never-loaded']);
    assert.deepEqual(await review('index.php', 'tidy(1);', "Zend_Loader::loadFile('Tools/Tidy.php');\n  tidy();"), []);
  });

  it('stay where they come from manifests', async () => {
    const { engine, review } = analysed({ ...SHOP, 'extension.json': '{ "manifest_version": 2, "AutoloadClasses": {} }' });
    const { frameworks, workspace } = engine.analyser.program;
    const registry = () => frameworks.of(workspace.projectOf(`${ROOT}/index.php`)).find(({ framework }) => framework === 'MediaWiki').loaders;
    const before = registry();
    await review('page3.php', 'echo', 'send();\necho');
    assert.equal(registry(), before);
  });
});

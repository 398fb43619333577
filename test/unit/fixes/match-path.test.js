import assert from 'node:assert/strict';
import { FixRefused } from '../../../server/src/fixes/edit.ts';
import { matchPathFixes } from '../../../server/src/fixes/match-path.ts';
import { php, SHOP, workspaceOf } from './workspace.js';

function fixesFor(files, file) {
  const workspace = workspaceOf({ ...SHOP, ...files });
  const { program, path, declaredIn } = workspace;
  return { ...workspace, fixes: matchPathFixes(program, declaredIn(file), program.namingRules(path(file))[0]) };
}

function fixed(files, file, index = 0) {
  const { fixes, applied } = fixesFor(files, file);
  return applied(fixes[index]);
}

const titles = (files, file) => fixesFor(files, file).fixes.map((fix) => fix.title);
const MAILER = 'src/Mail/Mailer.php';
const MOVED = { [MAILER]: '<?php\nnamespace Shop;\nclass Mailer {}\n' };
const userAfter = (text, others = {}) => fixed({ ...MOVED, ...others, 'user.php': text }, MAILER)['user.php'];

describe('fixes of a namespace that does not match its path', () => {
  it('come in order, and are all unsafe', () => {
    const { fixes } = fixesFor(MOVED, MAILER);
    assert.deepEqual(fixes.map(({ title, safe }) => [title, safe]), [
      ['Fix namespace to match path', false],
      ['Move file to src/Mailer.php', false],
      ['Add the PSR-4 rule Shop\\ → src/Mail/ to composer.json', false],
    ]);
  });

  it('rename the file first where only the short name differs', () => {
    const files = { 'src/Basket.php': '<?php\nnamespace Shop;\nclass Cart {}\n' };
    assert.deepEqual(titles(files, 'src/Basket.php'), ['Rename file to Cart.php', 'Rename class to Basket']);
    assert.deepEqual(fixed(files, 'src/Basket.php'), { 'src/Basket.php': null, 'src/Cart.php': files['src/Basket.php'] });
  });

  it('rename each part of the path that differs in letter case only', () => {
    const text = '<?php\nnamespace Shop\\Rules\\Size;\nclass Between {}\n';
    assert.deepEqual(fixed({ 'src/rules/size/between.php': text }, 'src/rules/size/between.php'),
      { 'src/rules/size/between.php': null, 'src/Rules/Size/Between.php': text });
  });

  it('leave a folder alone whose letter case suits its other classes', () => {
    const files = { 'src/Api/A.php': '<?php namespace Shop\\API; class A {}', 'src/Api/B.php': '<?php namespace Shop\\Api; class B {}' };
    assert.deepEqual(titles(files, 'src/Api/A.php'), ['Fix namespace to match path']);
    assert.deepEqual(fixed(files, 'src/Api/A.php'), { 'src/Api/A.php': '<?php namespace Shop\\Api; class A {}' });
  });

  it('mend a whole folder at once, with no imports between its files', () => {
    const files = {
      'src/New/A.php': '<?php\nnamespace Shop\\Old;\nclass A extends B { use Sub\\C; }\n',
      'src/New/B.php': '<?php\nnamespace Shop\\Old;\nclass B {}\n',
      'src/New/Sub/C.php': '<?php\nnamespace Shop\\Old\\Sub;\ntrait C {}\n',
      'user.php': '<?php\nuse Shop\\Old\\{A, B, Sub\\C};\nuse Shop\\Old as Them;\nuse Shop\\Older\\A as Other;\nnew Them\\A();\n',
    };
    assert.equal(titles(files, 'src/New/A.php')[1], 'Fix namespaces to match paths in all of src/New');
    assert.deepEqual(fixed(files, 'src/New/A.php', 1),
      Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll(/\bOld\b/g, 'New')])));
  });

  it('rename an underscore class with its PHP 4 constructor', () => {
    const files = {
      'composer.json': '{"autoload": {"psr-0": {"Stats_": "lib/"}}}',
      'lib/Stats/Query/Api.php': '<?php\nclass Stats_Api { function Stats_Api() {} }\n',
      'user.php': '<?php\nclass Mine extends Stats_Api { function Mine() { parent::Stats_Api(); $this->Stats_Api(); } }\n$c = \'Stats_Api\';\n',
    };
    assert.equal(titles(files, 'lib/Stats/Query/Api.php')[0], 'Rename class to Stats_Query_Api');
    assert.deepEqual(fixed(files, 'lib/Stats/Query/Api.php'), {
      'lib/Stats/Query/Api.php': files['lib/Stats/Query/Api.php'].replaceAll('Stats_Api', 'Stats_Query_Api'),
      'user.php': files['user.php'].replaceAll('Stats_Api', 'Stats_Query_Api'),
    });
  });
});

describe('Fix namespace to match path', () => {
  const rewrites = {
    'a plain import': [php`use Shop\Mailer; new Mailer;`, php`use Shop\Mail\Mailer; new Mailer;`],
    'an aliased import with a leading backslash': [php`use \Shop\Mailer as Post; new Post;`, php`use \Shop\Mail\Mailer as Post; new Post;`],
    'a list of imports': [php`use A\B, Shop\Mailer, C\D;`, php`use A\B, Shop\Mail\Mailer, C\D;`],
    'a group': [php`use Shop\{Cart, Mailer as Post};`, php`use Shop\{Cart, Mail\Mailer as Post};`],
    'the only member of a group': [php`use Shop\{Mailer};`, php`use Shop\Mail\{Mailer};`],
    'qualified names': [php`new \Shop\Mailer; Shop\Mailer::x(); new shop\MAILER;`, php`new \Shop\Mail\Mailer; Shop\Mail\Mailer::x(); new Shop\Mail\Mailer;`],
    'a name relative to the namespace': [php`namespace Shop; new namespace\Mailer;`, php`namespace Shop; new namespace\Mail\Mailer;`],
    'a shared import of a namespace': [php`use Shop as S; new S\Mailer; new S\Cart;`, php`use Shop as S; new S\Mail\Mailer; new S\Cart;`],
    'an attribute': [php`#[\Shop\Mailer(1)] function f() {}`, php`#[\Shop\Mail\Mailer(1)] function f() {}`],
    'docblock types': [
      php`/** @param array<int, \Shop\Mailer>|\Shop\Mailer[] $a */ function f($a) {}`,
      php`/** @param array<int, \Shop\Mail\Mailer>|\Shop\Mail\Mailer[] $a */ function f($a) {}`,
    ],
    'strings': [
      php`f('Shop\Mailer', '\\Shop\\Mailer', "Shop\\Mailer", "Shop\Mailer", 'Shop\Mailer::send', 'Shop\Mailers', 'see Shop\Mailer');`,
      php`f('Shop\Mail\Mailer', '\\Shop\\Mail\\Mailer', "Shop\\Mail\\Mailer", "Shop\Mail\Mailer", 'Shop\Mail\Mailer::send', 'Shop\Mailers', 'see Shop\Mailer');`,
    ],
    'a name built on __NAMESPACE__': [php`namespace Shop; f(__NAMESPACE__ . '\Mailer');`, php`namespace Shop; f('Shop\Mail\Mailer');`],
    'a former neighbour that has the short name imported for something else': [
      php`namespace Shop; use Other\Mailer; new Mailer; new namespace\Mailer;`,
      php`namespace Shop; use Other\Mailer; new Mailer; new namespace\Mail\Mailer;`,
    ],
    'a former neighbour that also uses the name as a namespace': [
      php`namespace Shop; new Mailer; new Mailer\Queue;`, php`namespace Shop; new \Shop\Mail\Mailer; new Mailer\Queue;`,
    ],
  };
  for (const [name, [before, after]] of Object.entries(rewrites)) {
    it(`updates ${name}`, () => assert.equal(userAfter(before), after));
  }

  it('leaves alone names that only start alike, and those that are right already', () => {
    assert.equal(userAfter(php`use Shop\MailerKit\Mailer; new Mailer; new \Shop\Mailer2; new \Shop\Mail\Mailer; // Shop\Mailer`), undefined);
  });

  it('imports the class into a former neighbour, in alphabetical order', () => {
    assert.equal(userAfter('<?php\n\nnamespace Shop;\n\nuse A\\B; // first\nuse Z\\Y;\n\nnew Mailer;\n'),
      '<?php\n\nnamespace Shop;\n\nuse A\\B; // first\nuse Shop\\Mail\\Mailer;\nuse Z\\Y;\n\nnew Mailer;\n');
  });

  it('keeps line ends and indentation in a braced namespace', () => {
    assert.equal(userAfter('<?php\r\nnamespace Shop {\r\n\tnew Mailer;\r\n}\r\nnamespace {\r\n\tnew Mailer;\r\n}\r\n'),
      '<?php\r\nnamespace Shop {\r\n\tuse Shop\\Mail\\Mailer;\r\n\tnew Mailer;\r\n}\r\nnamespace {\r\n\tnew Mailer;\r\n}\r\n');
  });

  it('drops the import that a new neighbour no longer needs', () => {
    assert.equal(userAfter('<?php\n\nnamespace Shop\\Mail;\n\nuse Shop\\Mailer;\n\nnew Mailer;\n'), '<?php\n\nnamespace Shop\\Mail;\n\nnew Mailer;\n');
  });

  it('takes a name out of a group that it no longer fits', () => {
    const files = { [MAILER]: php`namespace Shop\Old; class Mailer {}`, 'user.php': '<?php\nuse Shop\\Old\\{\n    Cart,\n    Mailer as M\n};\n' };
    assert.equal(fixed(files, MAILER)['user.php'], '<?php\nuse Shop\\Old\\{\n    Cart\n};\nuse Shop\\Mail\\Mailer as M;\n');
  });

  it('keeps the meaning of the names in the file itself', () => {
    const after = fixed({
      [MAILER]: '<?php\n\nnamespace Shop;\n\nuse Shop\\Mail\\Queue;\n\n/** @template T\n * @property Cart $c\n * @return T */\n'
        + 'class Mailer { function f(Status $s, Queue $q, Draft $d, Tax\\Rate $r) { return slug(LIMIT) . strlen(PHP_EOL) . trim(1); } }\n',
      'src/all.php': php`namespace Shop; class Status {} class Cart {} function slug() {} const LIMIT = 1; namespace Shop\Tax; class Rate {}`,
      'src/Mail/all.php': php`namespace Shop\Mail; class Status {} class Queue {} class Draft {} function trim() {}`,
    }, MAILER);
    assert.deepEqual(after, {
      [MAILER]: '<?php\n\nnamespace Shop\\Mail;\n\nuse Shop\\Cart;\nuse Shop\\Status;\nuse function Shop\\slug;\nuse function trim;\nuse const Shop\\LIMIT;\n\n'
        + '/** @template T\n * @property Cart $c\n * @return T */\n'
        + 'class Mailer { function f(Status $s, Queue $q, Draft $d, \\Shop\\Tax\\Rate $r) { return slug(LIMIT) . strlen(PHP_EOL) . trim(1); } }\n',
    });
  });

  it('takes along the other things that the file declares', () => {
    assert.deepEqual(fixed({
      [MAILER]: php`namespace Shop; class Mailer {} class Letter {} function post() {} const STAMP = 1; define('Shop\INK', 1);`,
      'user.php': php`new Shop\Letter; Shop\post(Shop\STAMP, Shop\INK, 'Shop\post');`,
    }, MAILER), {
      [MAILER]: php`namespace Shop\Mail; class Mailer {} class Letter {} function post() {} const STAMP = 1; define('Shop\INK', 1);`,
      'user.php': php`new Shop\Mail\Letter; Shop\Mail\post(Shop\Mail\STAMP, Shop\INK, 'Shop\Mail\post');`,
    });
  });

  it('puts a missing namespace below declare(), and keeps global classes global', () => {
    assert.deepEqual(fixed({
      'src/Clock.php': '<?php\n\ndeclare(strict_types=1);\n\n/** Tells the time. */\nclass Clock extends WP_Thing { function f(): DateTime { time(); } }\n',
      'user.php': '<?php\nnew Clock;\necho \'Clock\';\nclass_exists("Clock");\n',
      'view.php': '<p><?= Clock::NOON ?></p>\n',
    }, 'src/Clock.php'), {
      'src/Clock.php': '<?php\n\ndeclare(strict_types=1);\n\nnamespace Shop;\n\nuse DateTime;\nuse WP_Thing;\n\n'
        + '/** Tells the time. */\nclass Clock extends WP_Thing { function f(): DateTime { time(); } }\n',
      'user.php': '<?php\nuse Shop\\Clock;\nnew Clock;\necho \'Clock\';\nclass_exists("Shop\\\\Clock");\n',
      'view.php': '<p><?= \\Shop\\Clock::NOON ?></p>\n',
    });
  });

  it('moves a class to the global namespace, where plain imports of global names would warn', () => {
    assert.deepEqual(fixed({
      'composer.json': '{"autoload": {"psr-4": {"": "src/"}}}',
      'src/Clock.php': '<?php\n\nnamespace Shop;\n\nuse DateTime;\n\nclass Clock extends DateTime {}\n',
      'user.php': '<?php\nuse Shop\\Clock;\nnew Clock;\n',
    }, 'src/Clock.php'), { 'src/Clock.php': '<?php\n\nclass Clock extends DateTime {}\n', 'user.php': '<?php\nnew Clock;\n' });
  });

  it('finds room for a new short name that is in use', () => {
    assert.deepEqual(fixed({
      'src/Basket.php': php`namespace Shop; use Other\Basket; class Cart extends Basket {}`,
      'a.php': php`use Shop\Cart; new Cart;`,
      'b.php': php`use Shop\Cart; use Other\Basket; new Cart; new Basket;`,
    }, 'src/Basket.php', 1), {
      'src/Basket.php': php`namespace Shop; class Basket extends \Other\Basket {}`,
      'a.php': php`use Shop\Basket; new Basket;`,
      'b.php': php`use Shop\Basket as Cart; use Other\Basket; new Cart; new Basket;`,
    });
  });

  it('changes only a copy, where the original is in its place', () => {
    const files = { ...MOVED, 'src/Mailer.php': MOVED[MAILER], 'user.php': php`new Shop\Mailer;` };
    assert.deepEqual(Object.keys(fixed(files, MAILER)), [MAILER]);
  });

  it('leaves another project\'s class of the same name alone', () => {
    const other = { 'other/composer.json': SHOP['composer.json'], 'other/src/Mailer.php': MOVED[MAILER], 'other/index.php': php`new Shop\Mailer;` };
    assert.deepEqual(Object.keys(fixed({ ...MOVED, ...other, 'user.php': php`new Shop\Mailer;` }, MAILER)), [MAILER, 'user.php']);
  });

  it('is refused whole where it cannot be applied whole', () => {
    const refusals = [
      [{ 'src/x.php': php`namespace Shop\Mail; class Mailer {}` }, /taken: src\/x.php/],
      [{ 'user.php': php`new Shop\Mailer(;` }, /user.php needs changing but has a syntax error/],
      [{ [MAILER]: '<h1>Hi</h1><?php class Mailer {}' }, /prints text before its code/],
    ];
    for (const [files, message] of refusals) {
      assert.throws(() => fixed({ ...MOVED, ...files }, MAILER), (error) => error instanceof FixRefused && message.test(error.message));
    }
  });
});

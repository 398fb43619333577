import assert from 'node:assert/strict';
import { respellName, unresolvedNameFixes } from '../../../server/src/fixes/names.ts';
import { php, SHOP, workspaceOf } from './workspace.js';

const MODEL = { ...SHOP, 'src/Model/User.php': php`namespace Shop\Model; class User {} function slug() {}` };

function fixesFor(text, written, others = {}) {
  const { program, path, referenceIn, applied } = workspaceOf({ ...MODEL, ...others, 'src/a.php': text });
  const fixes = unresolvedNameFixes(program, path('src/a.php'), referenceIn('src/a.php', written));
  return fixes.map((fix) => ({ title: fix.title, safe: fix.safe, files: applied(fix) }));
}

describe('fixes of an unresolved name', () => {
  it('import the one class of that short name, safely, or create it', () => {
    assert.deepEqual(fixesFor('<?php\n\ndeclare(strict_types=1);\n\nnamespace Shop;\n\nnew User;\n', 'User'), [
      { title: 'Import Shop\\Model\\User', safe: true, files: { 'src/a.php': '<?php\n\ndeclare(strict_types=1);\n\nnamespace Shop;\n\nuse Shop\\Model\\User;\n\nnew User;\n' } },
      { title: 'Create class User in src/User.php', safe: false, files: { 'src/User.php': '<?php\n\ndeclare(strict_types=1);\n\nnamespace Shop;\n\nclass User\n{\n}\n' } },
    ]);
  });

  it('create no file with a backslash in its name', () => {
    const others = {
      'composer.json': '{}', 'lib/Old/Row.php': php`class Old_Row {}`,
      'index.php': php`spl_autoload_register(fn ($name) => @include __DIR__ . '/lib/' . strtr($name, '_', '/') . '.php');`,
    };
    const titlesFor = (name) => fixesFor(`<?php new ${name};`, name, others).map(({ title }) => title);
    assert.deepEqual(['Old_Table', 'Fresh\\Gadget'].map(titlesFor), [['Create class Old_Table in lib/Old/Table.php'], []]);
  });

  const LOADERS = {
    'takes one prefix': [`if (strpos($name, 'Old_') === 0) @include __DIR__ . '/lib/' . strtr($name, '_', '/') . '.php';`, ['Old_Table']],
    'takes one prefix, in a folder that may be another': [
      `if (strpos($name, 'Old_') === 0) include (getenv('ROOT') ?: __DIR__) . '/lib/' . strtr($name, '_', '/') . '.php';`, ['Old_Table'],
    ],
    'searches the include path': [`require strtr($name, '_', '/') . '.php';`, ['Old_Table', 'Fresh_Gadget']],
    'lists a folder': [`foreach (glob(__DIR__ . '/l*/' . strtr($name, '_', '/') . '.php') as $file) require $file;`, ['Old_Table', 'Fresh_Gadget']],
  };
  for (const [how, [body, served]] of Object.entries(LOADERS)) {
    it(`create a class only where it would be found by a loader that ${how}`, () => {
      const others = {
        'composer.json': '{}', 'lib/Old/Row.php': php`class Old_Row {}`,
        'index.php': `<?php set_include_path(get_include_path() . PATH_SEPARATOR . __DIR__ . '/lib'); spl_autoload_register(function ($name) { ${body} });`,
      };
      const titles = ['Old_Table', 'Fresh_Gadget'].flatMap((name) => fixesFor(`<?php new ${name};`, name, others).map(({ title }) => title));
      assert.deepEqual(titles, served.map((name) => `Create class ${name} in lib/${name.replace('_', '/')}.php`));
    });
  }

  it('create a class in a large project where the loader has others, however unlike they are', () => {
    const others = {
      'composer.json': '{}', 'spare/.keep': '', 'lib/Zoo/Row.php': php`namespace Zoo; class Row {}`,
      ...Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`old/part${index}.php`, `<?php class Fresh${index}_Part {}`])),
      'index.php': `<?php spl_autoload_register(function ($name) {
        foreach (['spare', 'lib'] as $folder) if (is_file($file = __DIR__ . "/$folder/" . strtr($name, '\\\\', '/') . '.php')) require $file; });`,
    };
    assert.deepEqual(fixesFor('<?php new Gadget;', 'Gadget', others).map(({ title }) => title), ['Create class Gadget in lib/Gadget.php']);
  });

  it('create a class beside those that the loader finds, of all the places that it tries', () => {
    const others = {
      'composer.json': '{}', 'lib/row.php': php`class Row {}`,
      'index.php': php`set_include_path('.' . PATH_SEPARATOR . __DIR__ . '/lib'); spl_autoload_register();`,
    };
    assert.deepEqual(fixesFor('<?php new Gadget;', 'Gadget', others).map(({ title }) => title), ['Create class Gadget in lib/gadget.php']);
  });

  it('offer no other spelling for a function that PHP has dropped', () => {
    assert.deepEqual(fixesFor('<?php each($list);', 'each'), []);
    assert.ok(fixesFor('<?php hsah($list);', 'hsah').some(({ title }) => title === 'Change to hash'));
  });

  it('rank PHP\'s own class first and a test\'s last, and call a choice unsafe', () => {
    const others = { 'x.php': php`namespace Shop\Tests; class Exception {} namespace Shop\Db; class Exception {} namespace I; interface Exception {}` };
    const fixes = fixesFor(php`namespace Shop; new Exception;`, 'Exception', others);
    assert.deepEqual(fixes.map(({ title }) => title).filter((title) => /Import (Exc|Shop|I\\)/.test(title)).slice(0, 2), ['Import Exception', 'Import Shop\\Db\\Exception']);
    assert.ok(fixes.every(({ safe }) => !safe));
  });

  it('import a function', () => {
    assert.equal(fixesFor(php`namespace Shop; slug();`, 'slug')[0].files['src/a.php'], php`namespace Shop; use function Shop\Model\slug; slug();`);
  });

  it('mend a wrong import, and a qualified name that lacks its backslash', () => {
    assert.equal(fixesFor(php`use Shop\User; new User;`, 'User')[0].files['src/a.php'], php`use Shop\Model\User; new User;`);
    assert.equal(fixesFor(php`namespace Shop; new Shop\Model\User;`, 'Shop\\Model\\User')[0].files['src/a.php'], php`namespace Shop; new Model\User;`);
  });

  it('offer the nearest spelling as a guess', () => {
    assert.deepEqual(fixesFor(php`namespace Shop\Model; new Usr;`, 'Usr')[0],
      { title: 'Change to User', safe: false, files: { 'src/a.php': php`namespace Shop\Model; new User;` } });
    assert.equal(fixesFor(php`namespace Shop; strtolowr(1);`, 'strtolowr')[0].files['src/a.php'], php`namespace Shop; strtolower(1);`);
  });

  it('create what the use asks for', () => {
    assert.equal(fixesFor(php`namespace Shop; class A implements Billable {}`, 'Billable').at(-1).title, 'Create interface Billable in src/Billable.php');
    assert.equal(fixesFor(php`namespace Shop; class A { use Billable; }`, 'Billable').at(-1).title, 'Create trait Billable in src/Billable.php');
  });
});

describe('respelling a name', () => {
  const respellings = [
    [php`new Shop\Model\USER;`, 'Shop\\Model\\USER', php`new Shop\Model\User;`],
    [php`use Shop\model\USER; new USER;`, 'USER', php`use Shop\Model\User; new User;`],
    [php`use Shop\model as M; new M\User;`, 'M\\User', php`use Shop\Model as M; new M\User;`],
    [php`namespace Shop\Model; new user;`, 'user', php`namespace Shop\Model; new User;`],
  ];
  for (const [before, written, after] of respellings) {
    it(`mends ${before}`, () => {
      const { program, path, referenceIn, applied } = workspaceOf({ ...MODEL, 'a.php': before });
      const [fix] = respellName(program, path('a.php'), referenceIn('a.php', written), 'Shop\\Model\\User');
      assert.deepEqual([fix.safe, applied(fix)], [true, { 'a.php': after }]);
    });
  }
});

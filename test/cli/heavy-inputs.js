const times = (count, make, glue = '\n') => Array.from({ length: count }, (_, index) => make(index)).join(glue);
const script = (...lines) => ({ 'index.php': `<?php\n${lines.join('\n')}\n` });
const files = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`lib/f${index}.php`, `<?php\n${make(index)}\n`]));
const nested = (count, open, inner, close) => `${open.repeat(count)}${inner}${close.repeat(count)}`;
const next = (index, keyword = 'require') => `${keyword} __DIR__ . '/f${index + 1}.php';`;
const FIRST = "require __DIR__ . '/lib/f0.php';";
const LONG_NAME = { [`lib/${'a'.repeat(60)}.php`]: '<?php\n' };

/** Workspaces whose index.php is past a limit on reading. */
export const SKIPPED = {
  'a file of 17 MB': () => script(`// ${'x'.repeat(17 * 2 ** 20)}`),
  '5,000 nested arrays': () => script(`$a = ${nested(5000, '[', '', ']')};`),
  '5,000 nested branches': () => script(nested(5000, 'if ($a) {', '$b = 1;', '}')),
  '5,000 nested closures': () => script(nested(5000, 'f(function () {', '', '});')),
  '5,000 nested interpolations': () => script(`echo ${nested(5000, '"{$a[', '1', ']}"')};`),
  'a chain of 5,000 elseifs': () => script('if ($a) {}', times(5000, (index) => `elseif ($a === ${index}) {}`)),
  'a chain of 5,000 calls': () => script(`$a${'->b()'.repeat(5000)};`),
  'a chain of 5,000 ternaries': () => script(`$a = ${'$b ?: '.repeat(5000)}1;`),
  '50,000 negations': () => script(`$a = ${'!'.repeat(50_000)}$b;`),
};

/** Workspaces that would take unbounded time or memory to run in full. None has a fault that is Loadstone's to report. */
export const COSTLY = {
  '20,000 concatenations': () => script(`$a = ${times(20_000, () => "'a'", ' . ')};`),
  '5,000 branches in a row': () => script("$p = '';", times(5000, (index) => `if (rand()) { $p .= '${index}'; $v${index} = 1; }`), 'include $p;'),
  '5,000 branches that fill an array': () => script('$a = [];', times(5000, (index) => `if (rand()) { $a['k${index}'] = 1; }`)),
  '5,000 early returns': () => script(times(5000, (index) => `$v${index} = 1; if (rand()) { return; }`)),
  '20,000 miscased uses of a class that has loaded': () => ({
    ...script("spl_autoload_register(fn ($name) => is_file($file = __DIR__ . \"/lib/$name.php\") && require $file);", 'function all() { new Cart();', 'new cart();'.repeat(20_000), '}'),
    'lib/Cart.php': '<?php class Cart {}\n',
  }),
  'a switch of 5,000 cases': () => script('switch (rand()) {', times(5000, (index) => `case ${index}: $v${index} = 1;`), '}'),
  'a match of 5,000 arms': () => script('$a = match (rand()) {', times(5000, (index) => `${index} => 'a${index}',`), '};'),
  '40 nested loops': () => script(times(40, (index) => `for ($i${index} = 0; $i${index} < 9; $i${index}++) {`), 'include $x;', '}'.repeat(40)),
  '40 nested do-while loops': () => script(nested(40, 'do {', '$a = 1;', '} while (rand());')),
  '40 nested finally blocks': () => script(nested(40, 'try { rand(); } catch (Error $e) {} finally {', '$a = 1;', '}')),
  'an endless loop': () => script('$i = 0; while (true) { $i++; }'),
  'an endless goto': () => script('again: $i = 1; goto again;'),
  'endless recursion': () => script('function f($n) { return f($n + 1) . f($n + 2); }', 'include f(0);'),
  'calls that double': () => script(times(40, (index) => `function f${index}() { f${index + 1}(); f${index + 1}(); }`), 'function f40() { include $GLOBALS["x"]; }', 'f0();'),
  'constants that double': () => script('class A {', times(60, (index) => `const C${index} = self::C${index + 1} . self::C${index + 1} . self::C${index + 1};`), "const C60 = ''; }", 'include A::C0;'),
  'default values that double': () => script('class A { function __construct($a = new A(), $b = new A(), $c = new A()) {} }', 'new A();'),
  'classes that extend each other': () => script('class A extends B {} class B extends A {} A::f(); echo A::C; (new A())->g(); // @loadstone-ignore used-before-load'),
  '2,000 classes that each extend the last': () => script('class C0 {}', times(2000, (index) => `class C${index + 1} extends C${index} {} new C${index + 1}();`)),
  'traits that multiply': () => script('trait T0 {}', times(9, (index) => `trait T${index + 1} { use ${times(12, () => `T${index}`, ', ')}; }`), 'class A { use T9; } (new A())->f();'),
  '5,000 arrow functions that capture each other': () => script(times(5000, (index) => `$v${index} = fn () => 1;`)),
  'a callback 5,000 deep': () => script(`call_user_func(${"'call_user_func', ".repeat(5000)}'trim');`),
  'much code for eval': () => script("$c = str_repeat('class A {} ', 5000);", 'eval($c);'.repeat(2000)),
  'an include path of 20,000 folders': () => script("set_include_path(str_repeat('/a', 20000)); @include 'none.php';"),
  'a string that doubles': () => script("$s = 'ab';", '$s .= $s;'.repeat(200), 'include $s;'),
  'a string that replacing squares': () => script("$s = 'aa';", "$s = str_replace('a', $s, $s);".repeat(20), 'include $s;'),
  'a string that quoting doubles': () => script("$s = '..';", '$s = preg_quote($s);'.repeat(60), 'include $s;'),
  'a huge repetition': () => script("include str_repeat('ab', 1000000000000);"),
  'a string of 10 MB': () => script(`include '${'a/'.repeat(5_000_000)}' . rand();`),
  'a path of 20,000 folders': () => script("if (is_file($p = __DIR__ . str_repeat('/a', 20000))) { include $p; }"),
  'a path that climbs 10,000 times': () => ({ ...script("@include __DIR__ . str_repeat('/l/..', 10000) . '/l/a.php';"), 'l/a.php': '<?php\n' }),
  'an array that doubles': () => script('$a = [1];', '$a = array_merge($a, $a);'.repeat(200)),
  'an array that spreading doubles': () => script('$a = [1];', '$a = [...$a, ...$a];'.repeat(200)),
  'arrays that hold themselves twice': () => script('$a = [1]; $b = [2];', '$a = [$a, $a]; $b = [$b, $b];'.repeat(60), '$c = rand() ? $a : $b;'),
  'equal arrays that hold themselves twice': () => ({
    ...Object.fromEntries(['index.php', 'second.php'].map((file) => [file, `<?php $a = [1]; ${'$a = [$a, $a];'.repeat(60)} ${FIRST}`])),
    ...files(1, () => 'echo count($a);'),
  }),
  'an array nested 20,000 deep by assignment': () => script('$a = [1]; $b = [2];', '$a = [$a]; $b = [$b];'.repeat(20_000), '$c = rand() ? $a : $b;'),
  'alternatives that multiply': () => script(times(40, (index) => `$p${index} = rand() ? 'a' : 'b';`), `include ${times(40, (index) => `$p${index}`, ' . ')};`),
  'includes 1,000 deep': () => ({ ...script(FIRST), ...files(1001, (index) => (index < 1000 ? next(index) : '')) }),
  'includes 90 deep, each in 200 branches': () => ({ ...script(FIRST), ...files(91, (index) => (index < 90 ? nested(200, 'if (rand()) {', next(index), '}') : '')) }),
  'includes that double': () => ({ ...script(FIRST), ...files(41, (index) => (index < 40 ? next(index).repeat(2) : '')) }),
  'includes that double in branches': () => ({ ...script(FIRST), ...files(41, (index) => (index < 40 ? `if (rand()) { $a = 1; ${next(index)} } else { $a = 2; ${next(index)} }` : '')) }),
  '30 files that all include each other once': () => ({ ...script(FIRST), ...files(30, () => times(30, (index) => `if (rand()) { ${next(index - 1, 'require_once')} }`)) }),
  'a loader that asks for ever longer names': () => script("spl_autoload_register(function ($c) { class_exists($c . 'a'); class_exists($c . 'b'); });", "class_exists('A');"),
  'a loader that registers loaders': () => script('function add() { spl_autoload_register(function ($c) { add(); }); }', "add(); class_exists('A');"),
  'regular expressions that backtrack': () => script(...['(a+)+$', '(a|a)*$', `${'a*'.repeat(20)}$`, `^${'a?'.repeat(50)}${'a'.repeat(50)}$`, `^${'(a|a)'.repeat(50)}$`]
    .map((regex) => `preg_match('/${regex}/', str_repeat('a', 50) . '!');`)),
  'a glob that backtracks': () => ({ ...script(`glob(__DIR__ . '/lib/${'*a'.repeat(20)}*b');`), ...LONG_NAME }),
  'a glob with many braces': () => script(`glob(__DIR__ . '/${`{${times(100, String, ',')}}`.repeat(4)}', GLOB_BRACE);`),
  'a glob through links to its own folder': () => ({ ...script(`glob(__DIR__ . '${'/*'.repeat(30)}');`), a: { link: '.' }, b: { link: '.' } }),
  'an include pattern that backtracks': () => ({ ...script(`include __DIR__ . '/lib/' . ${"rand() . 'a' . ".repeat(20)}'b.php';`), ...LONG_NAME }),
  'a .gitignore that backtracks': () => ({ ...script(`if (is_file($p = __DIR__ . '/${'a'.repeat(60)}.php')) { include $p; }`), '.gitignore': `${'*a'.repeat(20)}*b\n` }),
  'a class map pattern that backtracks': () => ({
    ...script(''), ...LONG_NAME, 'composer.json': JSON.stringify({ autoload: { classmap: ['lib'], 'exclude-from-classmap': [`lib/${'*a'.repeat(20)}*b`] } }),
  }),
  'a class map through links that double': () => ({
    ...script(''), 'd30/a.php': '<?php\n', 'composer.json': JSON.stringify({ autoload: { classmap: ['d0'] } }),
    ...Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`d${index >> 1}/link${index}`, { link: `../d${(index >> 1) + 1}` }])),
  }),
  'a class map folder that backtracks': () => ({
    ...script(''), [`sub/${'a'.repeat(60)}/a.php`]: '<?php\n', 'sub/composer.json': JSON.stringify({ autoload: { classmap: [`${'*a'.repeat(20)}*b`] } }),
  }),
  'a composer.json with 100,000 errors': () => ({ ...script(''), 'sub/composer.json': `[${'1 '.repeat(100_000)}]` }),
  'a composer.json nested 50,000 deep': () => ({ ...script(''), 'sub/composer.json': `{"extra": ${nested(50_000, '[', '', ']')}}` }),
  'a million bytes of noise': () => ({ 'index.php': Buffer.from(`<?php ${times(1_000_000, (index) => String.fromCharCode((index * index * 31 + (index >> 3)) % 251), '')}`, 'latin1') }),
};

import path from 'node:path';
import { AUTOLOADED, ENTRY_POINT } from './model.js';

const { basename, dirname, relative } = path.posix;
const between = (from, target) => relative(dirname(`/${from}`), `/${target}`);
const indent = (lines) => lines.map((line) => ({ ...line, text: `    ${line.text}` }));
const exists = ({ type, name }) => (type === 'constant' ? `defined('${name}')` : `${type}_exists('${name}')`);
const loaderPath = `ROOT . "/${AUTOLOADED}/$class.php"`;

// Without this, a helper that could include any file makes the entry point look like a fragment.
const SETTINGS = `${JSON.stringify({ entryPoints: [ENTRY_POINT] })}\n`;

/** The ways to write each thing. The builder picks among their names. */
export const FORMS = {
  path: {
    dir: (target, from) => `__DIR__ . '/${between(from, target)}'`,
    dirname: (target, from) => `dirname(__FILE__) . DIRECTORY_SEPARATOR . '${between(from, target)}'`,
    constant: (target) => `ROOT . '/${target}'`,
    sprintf: (target) => `sprintf('%s/%s.php', ROOT, '${target.replace('.php', '')}')`,
    implode: (target) => `implode('/', [ROOT, '${target.split('/').join("', '")}'])`,
    bare: (target) => `'${target}'`,
    dot: (target) => `'./${target}'`,
    sibling: (target, from) => `'${dirname(from) === dirname(target) ? basename(target) : target}'`,
  },
  class: { new: (name) => `new ${name}();`, constant: (name) => `${name}::ID;`, extend: (name) => `new class extends ${name} {};` },
  interface: { implement: (name) => `new class implements ${name} {};` },
  trait: { use: (name) => `new class { use ${name}; };` },
  function: { call: (name) => `${name}();` },
  constant: { echo: (name) => `echo ${name};` },
  guard: { not: (symbol) => `!${exists(symbol)}`, false: (symbol) => `${exists(symbol)} === false` },
  condition: {
    literal: (holds) => `${holds}`,
    comparison: (holds) => `strlen('ab') ${holds ? '>' : '<'} 1`,
    version: (holds) => `PHP_VERSION_ID ${holds ? '>=' : '<'} 70000`,
    file: (holds) => `${holds ? '' : '!'}file_exists(__FILE__)`,
  },
  loop: { for: (counter) => `for (${counter} = 0; ${counter} < 2; ${counter}++)`, foreach: (item) => `foreach ([1, 2] as ${item})` },
  autoloader: {
    closure: `function ($class) { if (is_file(${loaderPath})) { require ${loaderPath}; } }`,
    arrow: `fn ($class) => file_exists($file = ${loaderPath}) && require_once $file`,
  },
  set: {
    assign: (name, value) => `$${name} = ${value};`,
    list: (name, value) => `[, ['k' => $${name}]] = [0, ['k' => ${value}]];`,
    reference: (name, value) => `(function (&$out) { $out = ${value}; })($${name});`,
    builtin: (name, value) => `str_replace('x', '', str_repeat('x', ${value}), $${name});`,
    extract: (name, value) => `extract(['${name}' => ${value}]);`,
  },
  read: {
    echo: (name) => `echo $${name};`,
    interpolation: (name) => `echo "<{$${name}}>";`,
    argument: (name) => `var_export($${name});`,
    compact: (name) => `compact('${name}');`,
    closure: (name) => `(function () use ($${name}) {})();`,
    arrow: (name) => `(fn () => $${name})();`,
    isset: (name) => `if (isset($${name})) { echo $${name}; }`,
    empty: (name) => `echo empty($${name}) ? '' : $${name};`,
    coalesce: (name) => `echo $${name} ?? '';`,
    silenced: (name) => `echo @strval($${name});`,
  },
  routine: {
    function: { open: (name) => `function ${name}($path = '') {`, close: '}', call: (name) => name },
    static: { open: (name) => `class ${name} { static function run($path = '') {`, close: '} }', call: (name) => `${name}::run` },
    method: { open: (name) => `class ${name} { function run($path = '') {`, close: '} }', call: (name) => `(new ${name}())->run` },
    constructor: { open: (name) => `class ${name} { function __construct($path = '') {`, close: '} }', call: (name) => `new ${name}` },
  },
};

/** Each gives the statement's lines. An array among them is a block of statements. */
const STATEMENTS = {
  root: () => ["define('ROOT', __DIR__);"],
  return: () => ['return;'],
  exit: () => ['exit;'],
  set: ({ name, form }, { id }) => [FORMS.set[form](name, id)],
  read: ({ name, form }) => [FORMS.read[form](name)],
  global: ({ name }) => [`global $${name};`],
  declare: (statement) => [declaration(statement)],
  use: ({ symbol, form }) => [FORMS[symbol.type][form](symbol.name)],
  include: ({ keyword, target, style, helper }, { file }) =>
    [helper ? call(helper, `'${target}'`) : `${keyword} ${FORMS.path[style](target, file)};`],
  helper: ({ symbol, form, keyword }) =>
    [`${FORMS.routine[form].open(symbol.name)} ${keyword} ROOT . "/$path"; ${FORMS.routine[form].close}`],
  routine: ({ symbol, form, body }) => [FORMS.routine[form].open(symbol.name), body, FORMS.routine[form].close],
  call: (statement) => [call(statement, '')],
  guard: ({ symbol, form, body }) => [`if (${FORMS.guard[form](symbol)}) {`, body, '}'],
  bail: ({ symbol }) => [`if (${exists(symbol)}) { return; }`],
  branch: ({ holds, form, body, otherwise }) => [`if (${FORMS.condition[form](holds)}) {`, body, '} else {', otherwise, '}'],
  loop: ({ form, body }, { id }) => [`${FORMS.loop[form](`$i${id}`)} {`, body, '}'],
  autoloader: ({ form }) => [`spl_autoload_register(${FORMS.autoloader[form]});`],
};

/**
 * The text of each file, and the `sites`: where each statement starts. With `traced`, a statement first prints `@N;`, its index in
 * the sites. That changes neither line numbers nor hoisting.
 */
export function render(program, { traced = false } = {}) {
  const sites = [];
  const linesOf = (block, file) => block.flatMap((statement) => {
    const site = { id: sites.length, statement, file };
    sites.push(site);
    const [first, ...rest] = STATEMENTS[statement.kind](statement, site);
    const others = rest.flatMap((part) => (Array.isArray(part) ? indent(linesOf(part, file)) : [{ text: part }]));
    return [{ site, text: traced ? `echo '@${site.id};'${probe(statement)}; ${first}` : first }, ...others];
  });
  const files = Object.fromEntries(program.map(({ path: file, body }) => {
    const lines = [{ text: '<?php' }, ...linesOf(body, file)];
    lines.forEach(({ site }, index) => site && Object.assign(site, { line: index + 1 }));
    return [file, lines.map(({ text }) => `${text}\n`).join('')];
  }));
  return { files: { 'loadstone.json': SETTINGS, ...files }, sites };
}

/** Prints how many calls deep a statement on a variable runs, what the variable holds, and whether a global has its name. */
function probe({ name }) {
  const depth = "count(preg_grep('/^(include|require)/', array_column(debug_backtrace(), 'function'), PREG_GREP_INVERT))";
  return name ? `, ${depth}, ':', $${name} ?? '', ':', (int) isset($GLOBALS['${name}']), ';'` : '';
}

function call({ symbol, form }, argument) {
  return `${FORMS.routine[form].call(symbol.name)}(${argument});`;
}

function declaration({ symbol: { type, name }, parents, form }) {
  if (type === 'function') return `function ${name}() {}`;
  if (type === 'constant') return form === 'const' ? `const ${name} = 1;` : `define('${name}', 1);`;
  const clause = (parentType, write) => parents.filter((parent) => parent.type === parentType).map((parent) => write(parent.name)).join('');
  const traits = clause('trait', (parent) => ` use ${parent};`);
  if (type === 'trait') return `trait ${name} {${traits} }`;
  const base = clause(type, (parent) => ` extends ${parent}`);
  if (type === 'interface') return `interface ${name}${base} {}`;
  return `class ${name}${base}${clause('interface', (parent) => ` implements ${parent}`)} {${traits} const ID = 1; }`;
}

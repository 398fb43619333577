import fs from 'node:fs';

/** Seeded edits to PHP files. They take their names from the project, so that many meet something that it misses, checks for or has. */
export class RandomEdits {
  constructor(seed) {
    this.seed = seed;
  }

  /** @param files those to edit  @param sources those whose words the edits use */
  learnFrom(files, sources) {
    const text = sources.map((file) => (fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'latin1') : '')).join('\n');
    const all = (pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))];
    const namespaces = all(/namespace ([\w\\]+)/g);
    this.files = files;
    this.stems = sources.map((file) => file.replace(/.*\/|\..*/g, ''));
    this.classes = all(/\b([A-Z][a-z]\w*)/g);
    this.qualified = [...all(/([A-Z]\w*(?:\\[A-Z]\w*)+)/g), ...this.classes.map((name) => `${this.pick(namespaces) ?? ''}\\${name}`.replace(/^\\/, ''))];
    this.functions = all(/\b(?!(?:if|for|foreach|while|switch|catch|fn|function|array|isset|empty|exit|die|require|include)(?:_once)?\b)([a-z_]\w*)[('"]/g);
    this.constants = all(/\b([A-Z][A-Z_]+)\b/g);
    this.variables = all(/\$(?!this)([a-z]\w*)/g);
  }

  /** By file, one or two edits to one or two files. */
  changes() {
    const some = (make) => Array.from({ length: this.pick([1, 1, 1, 2]) }, make);
    return Object.fromEntries(some(() => [this.pick(this.files), (text) => some(() => 0).reduce((edited) => this.edit(edited), text)]));
  }

  pick(list) {
    return list[(this.seed = (this.seed * 48271) % 2147483647) % list.length];
  }

  /** One of the project's, a slip of one, or a new one. */
  name(names, fresh) {
    const name = this.pick(names) ?? fresh;
    return this.pick([name, name, name, `${name}s`, name.toLowerCase(), `${name}_${fresh}`, fresh, `${fresh}${this.pick(['Too', '_more'])}`]);
  }

  className() {
    return this.pick([this.name(this.classes, 'Newcomer'), `\\${this.name(this.qualified, 'ArrayObject')}`]);
  }

  statement() {
    const [call, variable] = [this.name(this.functions, 'strlen'), this.name(this.variables, 'scratch')];
    return this.pick([
      `new ${this.className()};`, `${this.className()}::make();`, `${call}(1);`, `echo ${this.name(this.constants, 'PHP_EOL')};`, `echo $${variable};`,
      `global $${variable}; echo $${variable};`, `$GLOBALS['${variable}'] = 1;`, `$this->log('${this.pick(this.stems)}');`,
      `if (function_exists('${call}')) { ${this.pick([call, 'strlen'])}(1); }`, `return class_exists('${this.name(this.qualified, 'Newcomer')}');`,
      `if (!function_exists('${call}')) return;`, `$later = function () { return ${call}(); };`, `$made = new class extends ${this.className()} {};`,
      `is_file('a');`, `$local = 1;`,
    ]);
  }

  member() {
    const name = this.pick([this.name(this.functions, 'newcomer'), this.name(this.functions, 'newcomer'), '__construct', '__get', '__call']);
    return this.pick([
      `function ${name}() { ${this.statement()} }`, `static function ${name}(${this.className()} &$a) { ${this.statement()} }`, `function ${name}() {}`,
      `const ${this.name(this.constants, 'NEWCOMER')} = 'a';`, `public $${this.name(this.variables, 'newcomer')} = [];`, `use ${this.className()};`,
    ]);
  }

  declaration() {
    const [type, call] = [this.name(this.classes, 'Newcomer'), this.name(this.functions, 'newcomer')];
    return this.pick([
      `class ${type} {}`, `class ${type} { ${this.member()} }`, `class ${type} extends ${this.className()} {}`, `interface ${type} {}`,
      `function ${call}() {}`, `function ${call}() { ${this.statement()} }`, `const ${this.name(this.constants, 'NEWCOMER')} = 1;`,
    ]);
  }

  /** Adds an include, or spoils the path of one. */
  editInclude(text) {
    const name = `${this.name(this.stems, 'newcomer')}.php`;
    const path = this.pick([
      `__DIR__ . '/${name}'`, `__DIR__ . '/../${name}'`, `'${name}'`, `'./${name}'`, `'../${name}'`, `${this.name(this.constants, 'ROOT')} . '/${name}'`,
      `$${this.name(this.variables, 'root')} . '/${name}'`,
    ]);
    const add = (before) => `${before} ${this.pick(['require', 'include_once'])} ${path};`;
    const inPath = (part) => new RegExp(`(?<=\\b(?:require|include)[^;]*)${part}`, 'g');
    return this.applyOne(text, [
      [/<\?php|;/g, add], [/\) \{/g, add], [/$/g, add],
      [inPath('\\.php'), () => 'x.php'], [inPath('\\w(?=\\.php)'), (letter) => letter.toUpperCase()], [inPath('/'), () => this.pick(['\\', '/../', ''])],
    ]);
  }

  /** Makes a file run again, or declares one of the project's names. */
  editTowardsTwice(text) {
    const again = `${this.pick(['require', 'include', '$value = require_once'])} __DIR__ . '/${this.pick(['', '', '../'])}${this.pick(this.stems)}.php';`;
    const code = this.pick([this.declaration(), this.declaration(), `define('${this.pick(this.constants) ?? 'NEWCOMER'}', 1);`, again]);
    return this.applyOne(text, [
      [/$/g, () => `\n${code}\n`], [/(?<=^\S.*);$/gm, () => `;\n${code}\n`], [/(?<=require|include)_once/g, () => ''],
      [/^(require|include|define|const|function|class)\b.*[;}]$/gm, (line) => `${line}\n${line}`],
    ]);
  }

  /** Uses one of the project's names or variables, at the top level or in a function. */
  editUse(text) {
    const [call, variable] = [this.pick(this.functions) ?? 'strlen', this.pick(this.variables) ?? 'scratch'];
    const code = this.pick([
      `${call}(1);`, `${call}(1);`, `new ${this.pick(this.classes) ?? 'Newcomer'};`, `echo ${this.pick(this.constants) ?? 'PHP_EOL'};`,
      `echo $${variable};`, `echo $${variable};`, `$${variable} = 'new';`, `function newcomer() { return $${variable}; }`, this.statement(),
    ]);
    return this.applyOne(text, [[/$/g, () => `\n${code}\n`], [/<\?php|;$/gm, (end) => `${end}\n${code}\n`], [/\) \{/g, (head) => `${head} ${code}`]]);
  }

  /** Deletes or moves a statement, puts it under a condition or into a loop, or takes its condition away. */
  editOrder(text) {
    const line = /(?<=^|<\?php )[ \t]*(?:[^\s<{}][^\n{}]*;|(?:function|class) .*\})(?=$| \?>)/gm;
    const include = /@?\b(?:require|include)(?:_once)?\b[^;\n]*;/g;
    const ends = [...text.matchAll(/[;}]$|<\?php/gm)].map(({ index, 0: found }) => index + found.length);
    const [place, mark] = [this.pick(ends) ?? text.length, '\0'];
    let cut = '';
    const move = (statement) => ((cut = statement), mark);
    const wrap = (statement) => `${this.pick(['foreach ([1, 2] as $round)', 'if (rand())', 'if (false)', 'while (rand())'])} { ${statement} }`;
    const edited = this.applyOne(text, [
      [line, () => ''], [line, move], [line, wrap], [include, () => ';'], [include, move], [/$/g, () => '\nexit;\n'],
      [/\bif \((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g, (head) => this.pick(['', head.replace('(', '(!')])],
    ]);
    if (!cut) return edited;
    const at = edited.indexOf(mark);
    const [rest, target] = [edited.replace(mark, ''), place <= at ? place : Math.max(at, place - cut.length)];
    return `${rest.slice(0, target)}\n${cut}\n${rest.slice(target)}`;
  }

  edit(text) {
    return this.applyOne(text, [
      [/[;{}]/g, (mark) => `${mark}\n\n`], [/[;{}]/g, (mark) => `${mark}/*${' '.repeat(this.pick([5, 250, 3000]))}*/`],
      [/[;{]/g, (mark) => `${mark} /* '${this.pick(this.stems)}' */`], [/\n.*/g, () => ''], [/ +/g, () => ''],
      [/'\w*'|\d+/g, () => this.pick(['0', `'${this.pick(this.stems)}'`])],
      [/function \w*\([^)]*\)[^{;]*\{/g, (head) => `${head} ${this.statement()}`], [/function \w*\([^)]*\)[^{;]*\{/g, (head) => `${head} ${this.statement()}`],
      [/\b(class|trait) \w+[^{;]*\{/g, (head) => `${head} ${this.member()}`], [/\b(class|trait) \w+[^{;]*\{/g, (head) => `${head} ${this.member()}`],
      [/$/g, () => `\n${this.declaration()}\n`], [/$/g, () => `\n${this.declaration()}\n`],
      [/^(?=(final )?class |function )/gm, () => `${this.declaration()}\n`],
      [/namespace [\w\\]+;/g, (head) => `${head}\nuse ${this.name(this.qualified, 'ArrayObject')};`], [/^use .*;/gm, () => ''],
      [/(?<=\b(class|function) )\w+/g, (name) => `${name}Renamed`], [/(?<=\bclass \w+)(?=\s*\{)/g, () => ` extends ${this.className()}`],
      [/((public|private|protected|static) )*(function \w+\([^)]*\)|class \w+)[^{;]*\{[^{}]*\}/g, () => ''], [/(?<=[{;])[^{};]+;/g, () => ''],
      [/(?<=function \w+\()/g, () => this.pick(['&$first, ', '$first, '])],
    ]);
  }

  applyOne(text, edits) {
    const [pattern, replace] = this.pick(edits.filter(([one]) => text.search(one) >= 0));
    const { index, 0: found } = this.pick([...text.matchAll(pattern)]);
    return text.slice(0, index) + replace(found) + text.slice(index + found.length);
  }
}

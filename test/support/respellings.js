import { readCodeTokens } from '../../server/src/php/code-tokens.ts';

const INCLUDE = /^(include|require)(_once)?$/i;
const KEYWORD = /^(include|require|include_once|require_once|new|class|interface|trait|function|extends|implements|if|else|foreach|as|return|namespace|use|global|static|exit|die|echo|true|false|null|__DIR__|__FILE__|isset|empty|const|instanceof)$/;
const BUILTIN = /^(spl_autoload\w*|[sg]et_include_path|ini_set|\w+_exists|defined?|class_alias|is_(file|dir|readable)|dirname|basename|realpath|glob|chdir|str_replace|strtr|strtolower|substr|strpos|extract|compact)$/;
const CHECK = /^((class|interface|function|file)_exists|defined|is_file|is_readable)$/;
const OPENING = '([{';
const CLOSING = ')]}';

/** A token among its neighbours. Each respelling gives its new text, or nothing to leave it. */
class Place {
  constructor(tokens, index, after, dropped) {
    Object.assign(this, { tokens, index, after, dropped, text: tokens[index].text, kind: tokens[index].kind });
  }

  at(distance) {
    return this.tokens[this.index + distance]?.text ?? '';
  }

  get isName() {
    return this.kind === 'word' && !['->', '?->', '::', 'function', 'const', 'new'].includes(this.at(-1));
  }

  get startsStatement() {
    return [';', '{', '}'].includes(this.at(-1)) || this.at(-1).includes('<?php') || this.index === 0;
  }

  calls(name) {
    return this.isName && name.test(this.text) && this.at(1) === '(';
  }

  /** How far away the token is that closes the bracket so far away. */
  closerOf(distance) {
    let [end, depth] = [distance, 0];
    do depth += Number(OPENING.includes(this.at(end) || ' ')) - Number(CLOSING.includes(this.at(end) || ' '));
    while (depth > 0 && this.at(++end) !== '');
    return end;
  }

  /** How far away the statement's semicolon is, if nothing weaker than `.` comes before it. */
  get end() {
    let end = 1;
    for (; !/^(;|or|and|\|\||&&|[!=]==?|\?>\s*|[,)\]}]|)$/i.test(this.at(end)); end++) if (OPENING.includes(this.at(end))) end = this.closerOf(end);
    return this.at(end) === ';' ? end : undefined;
  }

  /** Drops so many tokens after this one, and gives its text. */
  replacing(count, text) {
    for (let distance = 1; distance <= count; distance++) this.dropped.add(this.index + distance);
    return text;
  }

  /** Adds text behind another token, and gives this one's. */
  around(text, distance, tail) {
    this.after[this.index + distance] = tail + (this.after[this.index + distance] ?? '');
    return text;
  }
}

const folder = (spelling) => (place) => place.text === '__DIR__' && spelling;
const joint = (spelling) => (place) => place.text === '__DIR__' && place.at(1) === '.' && /^['"]\//.test(place.at(2)) && `__DIR__ . ${spelling}`;
const operand = (head, tail) => (place) => place.isName && INCLUDE.test(place.text) && place.end && place.around(`${place.text} ${head}`, place.end - 1, tail);
const statement = (name, head, tail) => (place) => place.isName && name.test(place.text) && place.startsStatement && place.end
  && place.around(head + place.text, place.end, tail);
const check = (head, tail) => (place) => place.calls(CHECK) && place.around(head + place.text, place.closerOf(1), tail);
const negation = (head, tail) => (place) => place.text === '!' && CHECK.test(place.at(1)) && place.at(2) === '(' && place.around(head, place.closerOf(2), tail);
const call = (name, spell) => (place) => place.calls(name) && spell(place);

/** Other ways to write the same program, each on the same lines. */
export const RESPELLINGS = {
  'dirname(__FILE__)': folder('dirname(__FILE__)'),
  'realpath(__DIR__)': folder('realpath(__DIR__)'),
  'rtrim(__DIR__)': folder("rtrim(__DIR__, '/')"),
  'forward slashes': folder("str_replace('\\\\', '/', __DIR__)"),
  'pathinfo': folder('pathinfo(__FILE__, PATHINFO_DIRNAME)'),
  'a dot in the path': joint("'/.'"),
  'a double slash': joint("'/'"),
  'up and down again': joint("'/../' . basename(__DIR__)"),
  'DIRECTORY_SEPARATOR': ({ kind, text, tokens, index }) => kind === 'string' && tokens[index - 1]?.text === '.' && text.startsWith("'/") && `DIRECTORY_SEPARATOR . '${text.slice(2)}`,
  'double quotes': ({ kind, text }) => kind === 'string' && /^'[^\\$"]*'$/.test(text) && `"${text.slice(1, -1)}"`,
  'a path in parentheses': operand('(', ')'),
  'sprintf': (place) => place.text === '__DIR__' && place.at(1) === '.' && /^'[^%]*'$/.test(place.at(2))
    && place.replacing(2, `sprintf('%s${place.at(2).slice(1)}, __DIR__)`),
  'implode': (place) => place.text === '__DIR__' && place.at(1) === '.' && /^'\//.test(place.at(2))
    && place.replacing(2, `implode('/', [__DIR__, '${place.at(2).slice(2)}])`),
  'a real path': operand('realpath(', ')'),
  'a path in a variable': (place) => place.isName && INCLUDE.test(place.text) && place.startsStatement && place.end
    && place.around(`{ $path${place.index} = `, place.end, ` ${place.text} $path${place.index}; }`),
  'an include in a block': statement(INCLUDE, '{ ', ' }'),
  'an include under if (true)': statement(INCLUDE, 'if (true): ', ' endif;'),
  'an include in do-while': statement(INCLUDE, 'do { ', ' } while (false);'),
  'an include before finally': statement(INCLUDE, 'try { ', ' } finally {}'),
  'keywords in upper case': (place) => place.isName && KEYWORD.test(place.text) && (place.text.startsWith('_') ? place.text.toLowerCase() : place.text.toUpperCase()),
  'functions in upper case': call(BUILTIN, ({ text }) => text.toUpperCase()),
  'qualified functions': call(BUILTIN, ({ text }) => `\\${text}`),
  'call_user_func': (place) => (place.calls(/^(spl_autoload_register|set_include_path|class_alias|chdir)$/) && place.at(2) !== ')'
    && place.around('call_user_func', 1, `'${place.text}', `)),
  'a named argument': call(/^(spl_autoload_register|class_exists|function_exists|file_exists|is_file|defined|set_include_path)$/, (place) =>
    place.at(2) !== ')' && place.at(3) !== ':' && place.around(place.text, 1, `${PARAMETERS[place.text]}: `)),
  'is_file': call(/^file_exists$/, () => 'is_file'),
  'is_readable': call(/^(file_exists|is_file)$/, () => 'is_readable'),
  'ini_set': call(/^set_include_path$/, (place) => place.around('ini_set', 1, "'include_path', ")),
  'true === a check': check('(true === ', ')'),
  'a check !== false': check('(', ' !== false)'),
  'a check == true': check('(', ' == true)'),
  'a check as a bool': check('((bool) ', ')'),
  'a silenced check': check('@', ''),
  'a check with a ternary': check('(', ' ? true : false)'),
  'false === a check': negation('(false === ', ')'),
  'a check == false': negation('(', ' == false)'),
  'a check !== true': negation('(', ' !== true)'),
  'a check == 0': negation('(', ' == 0)'),
  'a checked name with a backslash': (place) => /^(class|interface|function)_exists$/.test(place.at(-2)) && /^'\w/.test(place.text) && `'\\\\${place.text.slice(1)}`,
  'a checked name by ::class': (place) => /^(class|interface)_exists$/.test(place.at(-2)) && /^'\w[\w\\]*'$/.test(place.text) && /^[,)]$/.test(place.at(1))
    && `\\${place.text.slice(1, -1).replaceAll('\\\\', '\\')}::class`,
  'exit for die': (place) => place.isName && { die: 'exit', exit: 'die' }[place.text],
  'else if': (place) => place.text === 'elseif' && 'else if',
  'static closures': (place) => place.at(-2) === 'spl_autoload_register' && /^(function|fn)$/.test(place.text) && `static ${place.text}`,
  'spaces everywhere': (place) => place.kind !== 'markup' && !/^(\?>|<\?)/.test(place.text) && ` ${place.text}`,
  'comments everywhere': (place) => place.kind !== 'markup' && place.kind !== 'heredoc' && !/^(\?>|<\?)/.test(place.text) && `/* a */${place.text}`,
};

const PARAMETERS = {
  spl_autoload_register: 'callback', class_exists: 'class', function_exists: 'function', file_exists: 'filename', is_file: 'filename', defined: 'constant_name',
  set_include_path: 'include_path',
};

export function respell(text, respelling) {
  const tokens = readCodeTokens(text, { shortOpenTag: true }).filter(({ kind }) => kind !== 'comment');
  const [after, dropped] = [[], new Set()];
  const spelled = tokens.map((token, index) => (dropped.has(index) ? '' : respelling(new Place(tokens, index, after, dropped)) || token.text));
  return tokens.map(({ start }, index) => text.slice(tokens[index - 1]?.end ?? 0, start) + spelled[index] + (after[index] ?? '')).join('') + text.slice(tokens.at(-1)?.end ?? 0);
}

/** The arguments to try, as PHP code. `<name>` in a snippet stands for each of them in turn. */
const ARGUMENTS = {
  text: ["''", "'a'", "'Ab_cD e-f'", "' a/b.php '", "'A\\\\B_a\\\\b'", "'0'", "'Café É'", '12', 'null', 'true', '"caf\\xC3\\251\\u{e9}"'],
  part: ["''", "'a'", "'B_'", "'/'", "'\\\\'", "'é'"],
  marks: ["''", "'a'", "' /\\\\'", "'a..z'", "'_-'"],
  int: ['0', '1', '2', '-1', '-3', '20', '-20'],
  bool: ['true', 'false'],
  path: ["''", "'/'", "'a'", "'a/'", "'/a'", "'/a//b.tar.gz'", "'../.b'", "'a/b./'", "'é/ü.php'"],
  scalar: ['null', 'true', 'false', '0', '1', '-7', '2.5', '0.1', "''", "'0'", "'1'", "'01'", "'1.0'", "'1e1'", "'a'", "'3 a'", "' 1'"],
  number: ['0.1 + 0.2', '1 / 3', '1e20', '1e-7', '9007199254740993', '9007199254740991 + 2', '0x1F', '017', '0b11', '1_000', "'Infinity'"],
  array: ['[]', "['b', 'a', 'C', 'a']", "['y' => 'b', 'x' => 'a', 5 => 'c']", "[1, '1', true, '', null, 0, false]", "['B' => 1, 'b' => 2]", "[3 => 'a', 1 => 'B']"],
  version: ["'8'", "'8.0'", "'8.0.0'", "'8.10'", "'8.9.1'", "'8.0.0-dev'"],
  regex: [
    "'/a/'", "'/^A(.)/i'", "'#\\\\\\\\#'", "'/(a)|(B)/'", "'/(?P<x>[a-z])(_)?/'", "'{\\s+}'", "'/e$/'", "'/\\Aa\\z/'", "'/./u'", "'/./'", "'/\\w+/u'",
    "'/[[:upper:]]/'", "'/(?<=[a-z])([A-Z])/'", "'/x*/'", "'/[]a]/'", "'/[\\p{Lu}]/u'", "'/[\\h_]/'",
  ],
  file: ["''", "'/'", "'/lib'", "'/lib/'", "'/lib/a.php'", "'/lib/../lib/./a.php'", "'/lib/none.php'"],
  glob: ["'*'", "'lib/*.php'", "'*/?.php'", "'lib/[a-b].php'", "'lib/[!a].php'", "'lib/{b,a}.php'", "'*/'", "'lib/.*'", "'none/*'", "'lib/(a).php'", "'lib/a.php'"],
};

/** The files beside the script. */
export const FILES = { 'lib/a.php': '', 'lib/b.php': '', 'lib/C.php': '', 'lib/(a).php': '', 'lib/.hidden.php': '', 'lib/sub/d.php': '' };

const each = (names, ...forms) => Object.fromEntries(names.split(' ').map((name) => [name, forms.map((form) => form.replaceAll('NAME', name))]));

/** For each function or operator, the snippets that try it. */
export const TABLE = {
  ...each('strtolower mb_strtolower strtoupper ucfirst lcfirst strlen mb_strlen', 'NAME(<text>)'),
  ...each('urldecode rawurldecode stripslashes addslashes strip_tags htmlspecialchars htmlentities', 'NAME(<text>)'),
  ...each('trim ltrim rtrim ucwords', 'NAME(<text>)', 'NAME(<text>, <marks>)'),
  ...each('strval is_array is_string is_bool is_object is_null', 'NAME(<scalar>)', 'NAME(<number>)', 'NAME(<array>)'),
  ...each('str_replace str_ireplace', "NAME(<part>, '$0', <text>)", "NAME(['a', 'b'], ['b'], <text>)", "NAME('a', 'b', <array>)", "NAME(null, 'b', <text>)"),
  ...each('implode join', 'NAME(<part>, <array>)', 'NAME(<array>)'),
  ...each('substr mb_substr', 'NAME(<text>, <int>)', "NAME('abcdef', <int>, <int>)"),
  ...each('strpos mb_strpos stripos strrpos strripos', 'NAME(<text>, <part>)', "NAME('abcAbca', 'a', <int>)"),
  ...each('strstr stristr', 'NAME(<text>, <part>)', "NAME(<text>, 'b', <bool>)"),
  ...each('strrchr str_starts_with str_ends_with str_contains', 'NAME(<text>, <part>)'),
  // Which number stands for "less" or "greater" differs between versions.
  ...each('strcmp strcasecmp', 'NAME(<text>, <part>) < 0', 'NAME(<text>, <part>) === 0'),
  ...each('strncmp strncasecmp', "NAME(<text>, 'ab', <int>) < 0", "NAME(<text>, 'Ab', <int>) === 0"),
  strtr: ["strtr(<text>, <marks>, 'XY')", "strtr(<text>, ['a' => 'b', 'a/' => 1, 'b' => 'a'])", 'strtr(<text>, [])'],
  explode: ['explode(<part>, <text>)', "explode('/', 'a/b//c', <int>)"],
  sprintf: ["sprintf('%s|%d|%%', <scalar>, <scalar>)", "sprintf('%2$s%1$s', 'a', <text>)", "sprintf('%02d', <int>)"],
  vsprintf: ["vsprintf('%s/%s', <array>)"],
  substr_replace: ["substr_replace(<text>, 'X', <int>)", "substr_replace('abcdef', 'X', <int>, <int>)"],
  substr_count: ['substr_count(<text>, <part>)', "substr_count('abcabca', 'a', <int>)"],
  str_repeat: ['str_repeat(<part>, <int>)'],
  preg_quote: ['preg_quote(<text>)', 'preg_quote(<text>, <part>)'],
  chr: ['chr(<int>)', 'chr(92)', 'chr(303)'],
  intval: ['intval(<scalar>)', 'intval(<number>)', "intval('17', 8)"],
  version_compare: ['version_compare(<version>, <version>)', ...['<', 'ge', '==', '=', 'ne'].map((operator) => `version_compare(<version>, '8.0', '${operator}')`)],
  dirname: ['dirname(<path>)', 'dirname(<path>, <int>)'],
  basename: ['basename(<path>)', "basename(<path>, '.php')", "basename(<path>, 'a')"],
  pathinfo: ['pathinfo(<path>)', ...['DIRNAME', 'BASENAME', 'EXTENSION', 'FILENAME'].map((part) => `pathinfo(<path>, PATHINFO_${part})`)],
  preg_match: [...['0', '1', '2', "'x'"].map((group) => `preg_match(<regex>, <text>, $m); $m[${group}] ?? null`), 'preg_match(<regex>, "e\\n")'],
  preg_replace: ["preg_replace(<regex>, '[$1\\0]', <text>)", "preg_replace(['/a/', '/b/'], ['b'], <text>)", "preg_replace('/a/', 'b', 'aaa', <int>)"],
  preg_replace_callback: ['preg_replace_callback(<regex>, fn ($m) => strtoupper($m[0]), <text>)'],
  preg_split: ['preg_split(<regex>, <text>)'],
  ...each('count sizeof array_keys array_values array_flip array_unique', 'NAME(<array>)'),
  count: ['count(<array>)', 'count([[1, 2]], 1)'],
  ...each('reset end array_pop array_shift', '$a = <array>; $r = NAME($a); $a[] = 9; [$r, $a]'),
  ...each('sort rsort asort ksort krsort', '$a = <array>; NAME($a); $a', "$a = ['a10', 'a9', 'B']; NAME($a, SORT_NATURAL); $a"),
  ...each('array_push array_unshift', "$a = <array>; NAME($a, 'p', 'q'); $a"),
  ...each('array_merge array_diff', 'NAME(<array>, <array>)'),
  array_reverse: ['array_reverse(<array>)', 'array_reverse(<array>, <bool>)'],
  array_slice: ['array_slice(<array>, <int>)', "array_slice(['a', 'k' => 'b', 'c', 'd'], <int>, <int>, <bool>)"],
  array_change_key_case: ['array_change_key_case(<array>)', 'array_change_key_case(<array>, CASE_UPPER)'],
  range: ['range(<int>, <int>)', "range('a', 'c')"],
  in_array: ['in_array(<scalar>, <array>, <bool>)', "in_array(0, ['0'], rand(1, 1) === 1)"],
  array_key_exists: ['array_key_exists(<scalar>, <array>)'],
  array_map: ["array_map('strtolower', <array>)", 'array_map(fn ($v) => "$v!", <array>)', 'array_map(null, <array>)'],
  array_filter: ['array_filter(<array>)', "array_filter(<array>, 'is_string')"],
  array_walk: ['$a = <array>; array_walk($a, function (&$v) { $v = 1; }); $a'],
  call_user_func: ["call_user_func('trim', <text>)"],
  call_user_func_array: ["call_user_func_array('rtrim', [<text>, <part>])", "call_user_func_array(fn ($a, $b) => $a . $b, ['b' => 1, 'a' => 2])"],
  ...each('func_get_args func_num_args', '(fn ($a = 1) => NAME())(<int>, 2)', '(fn ($a = 1) => NAME())()'),
  func_get_arg: ["(fn () => func_get_arg(<int>))('a', 'b')"],
  compact: ["$x = <scalar>; $y = 2; compact('x', ['y'])"],
  extract: ["$x = <scalar>; extract(['x' => 5]); $x", "$x = <int>; extract(['x' => 5], EXTR_SKIP); $x"],
  parse_url: ['parse_url(<path>)', 'parse_url(<path>, PHP_URL_PATH)'],
  filter_input: ["filter_input(INPUT_GET, 'page')"],
  get_class: ['get_class(new ArrayObject())'],
  ...each('file_exists is_readable is_file is_dir realpath scandir stream_resolve_include_path', 'NAME(__DIR__ . <file>)'),
  fopen: ["(bool) fopen(__DIR__ . '/lib/a.php', 'r')", "(bool) fopen(__DIR__ . '/lib/none.php', 'r')"],
  glob: ['0', 'GLOB_BRACE', 'GLOB_ONLYDIR', 'GLOB_MARK'].map((flag) => `glob(__DIR__ . '/' . <glob>, ${flag})`),
  getcwd: ['getcwd()'],
  ...each('. + - * / % ** < <= > >= <=> == != === !== & | ^ << >> && || xor ?? ?:', '(<scalar> NAME <scalar>)', '(<array> NAME <array>)', '((<number>) NAME 1)'),
  ...each('! (int) (bool) (string) (array) (float) ~ empty', 'NAME(<scalar>)', 'NAME(<number>)', 'NAME(<array>)'),
  'a sign': ['-(<scalar>)', '+(<scalar>)'],
  'an increment': ['$a = <int>; $a++; $a', '$a = <int>; [$a--, $a]', "$a = 'a'; ++$a", '$a = null; ++$a'],
  'an element': ['<array>[<scalar>]', '$a = <text>; $a[<int>]', '$a = <array>; isset($a[<scalar>])', '$a = <text>; isset($a[<int>])'],
  'a changed element': ["$a = <array>; $a[<scalar>] = 'n'; $a", "$a = <array>; $a[<text>] = 'n'; $a[] = 'm'; $a", "$a = <array>; unset($a[<int>]); $a[] = 'm'; $a"],
  'a spread': ['[...<array>, ...<array>]'],
};

/** Every combination of a snippet's arguments. */
export function expand(snippet) {
  const [hole, name] = snippet.match(/(?<!\?P)<([a-z]+)>/) ?? [];
  return hole ? ARGUMENTS[name].flatMap((code) => expand(snippet.replace(hole, () => code))) : [snippet];
}

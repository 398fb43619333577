import { UNKNOWN, type Value } from '../values/value.ts';

/** The modelled functions, by their parameters as PHP 8 names them. A variadic one takes no name. */
const FUNCTIONS_BY_PARAMETERS: Record<string, string> = {
  array: 'reset end array_key_first array_key_last array_values array_flip array_pop array_shift array_push array_unshift natsort array_diff array_diff_key array_intersect array_intersect_key array_replace array_replace_recursive',
  'array callback arg': 'array_walk', 'array callback initial': 'array_reduce', 'array callback mode': 'array_filter',
  'array case': 'array_change_key_case', 'array column_key index_key': 'array_column', 'array filter_value strict': 'array_keys',
  'array flags': 'array_unique sort rsort asort arsort ksort krsort', 'array flags prefix': 'extract', 'array length value': 'array_pad',
  'array offset length preserve_keys': 'array_slice', 'array offset length replacement': 'array_splice', 'array preserve_keys': 'array_reverse',
  callback: 'call_user_func spl_autoload_unregister', 'callback args': 'call_user_func_array', 'callback array': 'array_map',
  'callback throw prepend': 'spl_autoload_register', categorize: 'get_defined_constants', class: 'get_class_vars spl_autoload_call',
  'class alias autoload': 'class_alias', 'class autoload': 'class_exists', 'class file_extensions': 'spl_autoload', codepoint: 'chr',
  constant_name: 'defined', 'constant_name value case_insensitive': 'define', directory: 'chdir', 'directory sorting_order context': 'scandir',
  'enum autoload': 'enum_exists', exclude_disabled: 'get_defined_functions', extension: 'phpversion', file_extensions: 'spl_autoload_extensions',
  filename: 'file_exists is_readable is_file is_dir stream_resolve_include_path is_writable is_writeable filesize filemtime stat '
    + 'is_executable filectime fileatime fileperms fileowner filegroup fileinode',
  'filename binary': 'md5_file sha1_file', 'filename data flags context': 'file_put_contents', 'filename flags context': 'file',
  'filename use_include_path context offset length': 'file_get_contents',
  'filename mode use_include_path context': 'fopen', 'filename mtime atime': 'touch', format: 'sprintf', 'format values': 'vsprintf',
  'from to context': 'copy rename', function: 'function_exists', 'haystack needle': 'strrchr str_starts_with str_ends_with str_contains',
  'haystack needle before_needle': 'strstr stristr', 'haystack needle offset': 'strpos strrpos stripos strripos',
  'haystack needle offset encoding': 'mb_strpos', 'haystack needle offset length': 'substr_count',
  'haystack needle offset length case_insensitive': 'substr_compare', include_path: 'set_include_path', 'interface autoload': 'interface_exists',
  'key array': 'array_key_exists', 'keys value': 'array_fill_keys', 'keys values': 'array_combine', name: 'constant',
  'needle haystack strict': 'array_search in_array', object: 'get_class', object_or_class: 'get_class_methods get_parent_class',
  'object_or_class autoload': 'class_implements class_parents', 'object_or_class class allow_string': 'is_subclass_of',
  'object_or_class method': 'method_exists', 'object_or_class property': 'property_exists', option: 'ini_get', 'option value': 'ini_set',
  path: 'realpath', 'path flags': 'pathinfo', 'path levels': 'dirname', 'path suffix': 'basename', 'pattern array flags': 'preg_grep',
  'pattern callback subject limit count flags': 'preg_replace_callback', 'pattern filename flags': 'fnmatch', 'pattern flags': 'glob',
  'pattern replacement subject limit count': 'preg_replace', 'pattern subject limit flags': 'preg_split',
  'pattern subject matches flags offset': 'preg_match preg_match_all', position: 'func_get_arg',
  'search replace subject count': 'str_replace str_ireplace', 'separator array': 'implode join', 'separator string limit': 'explode',
  'start end step': 'range', 'str delimiter': 'preg_quote',
  string: 'strtolower strtoupper ucfirst lcfirst urldecode rawurldecode stripslashes addslashes strlen strrev', 'string allowed_tags': 'strip_tags',
  'string characters': 'trim ltrim rtrim chop', 'string encoding': 'mb_strtolower mb_strlen',
  'string flags encoding double_encode': 'htmlspecialchars htmlentities', 'string from to': 'strtr', 'string length': 'str_split',
  'string length pad_string pad_type': 'str_pad', 'string offset length': 'substr', 'string replace offset length': 'substr_replace',
  'string result': 'parse_str', 'string separators': 'ucwords', 'string start length encoding': 'mb_substr', 'string strict': 'base64_decode',
  'string times': 'str_repeat', 'string token': 'strtok', 'string1 string2': 'strcmp strcasecmp', 'string1 string2 length': 'strncmp strncasecmp',
  'target link': 'symlink', text: 'ctype_digit ctype_alpha ctype_alnum ctype_upper ctype_lower', 'trait autoload': 'trait_exists',
  'type var_name filter options': 'filter_input', 'url component': 'parse_url', value: 'strval is_numeric is_array is_string is_bool is_object is_null',
  'value base': 'intval', 'value mode': 'count sizeof', 'value syntax_only callable_name': 'is_callable', var_name: 'compact',
  'version1 version2 operator': 'version_compare',
};

/** A call's arguments by position, with unknown for each that it skips. Undefined if the function has no such parameter. */
export function inOrder(functionName: string, values: readonly Value[], named: ReadonlyMap<string, Value>): Value[] | undefined {
  const parameters = parametersOf(functionName);
  const positions = [...named.keys()].map((name) => parameters.indexOf(name));
  if (positions.some((position) => position < values.length)) return undefined;
  const rest = parameters.slice(values.length, Math.max(...positions) + 1);
  return [...values, ...rest.map((name) => (named.has(name) ? named.get(name) ?? null : UNKNOWN))];
}

export function parametersOf(functionName: string): string[] {
  return Object.entries(FUNCTIONS_BY_PARAMETERS).find(([, names]) => names.split(' ').includes(functionName))?.[0].split(' ') ?? [];
}

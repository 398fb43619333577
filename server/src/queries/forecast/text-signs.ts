import { lowerCase } from '../../php/names.ts';

/** A word that may load something, or set something up. It may also stand in a comment or a string. */
export interface Sign {
  /** In lower case, and `include` for all four. A loading function that is called by its name in a string counts as `spl_autoload`. */
  word: string;
  start: number;
  end: number;
}

/** What a search of one file's text tells. Plain data, so that it can come from a worker. */
export interface TextSigns {
  /** The classes, functions and `const`s that it may declare, in lower case and with spaces between them. */
  declared: string;
  /** Absent if it has no sign. */
  signed: { text: string; signs: readonly Sign[] } | undefined;
}

const SIGNS = new RegExp([
  String.raw`(?:include|require)(?:_once)?\b(?=\s*(?:[^\w\s]|[\w\\]+\s*[^\w\s]))`, String.raw`(?:eval|defined?|class_alias|chdir)(?=\s*\()`,
  String.raw`spl_autoload|__autoload|include_path|Plugin Name:|(?:add|set)Psr4|addClassMap|autoloader\b|AliasLoader`,
  String.raw`call_user_func(?=(?:_array)?\s*\(\s*['"]\\*(?:spl_autoload|class_alias|set_include_path|chdir))`,
].join('|'), 'gi');
/** The word is a part of a name, or a member. */
const IN_NAME = /(?:[\w$]|->|::)$/;
/** These count there too. */
const ENDING = /^(?:include_path|autoloader|aliasloader|addpsr4|setpsr4|addclassmap)$/;
/** The start of a line in a comment. With no quote and no end of a comment in it, it cannot be code that goes on with an include. */
const PROSE = /^[ \t]*(?:\/\/|\/\*|\* +[a-z@])(?:[^'"`;?*\r]|\*(?!\/))*$/i;
const LONGEST_PROSE = 200;
/** A few that are none do no harm. A method without a modifier is one of them. */
const DECLARATIONS = new RegExp([
  String.raw`(?:class|interface|trait|enum)\s+([^\s{:;()$]+)\s*(?:[{:/#]|extends|implements)`,
  String.raw`function(?<!(?:ic|vate|ected) function)[\s&]+([^\s(;$]+)\s*\(`,
  String.raw`const(?<=(?:\n|<\?php )const)\s+(\w+)`,
].join('|'), 'gi');

export function searchText(text: string): TextSigns {
  const names: string[] = [];
  for (let match = DECLARATIONS.exec(text); match; match = DECLARATIONS.exec(text)) names.push(match[1] ?? match[2] ?? match[3] ?? '');
  const signs = signsIn(text);
  return { declared: lowerCase(names.join(' ')), signed: signs.length > 0 ? { text, signs } : undefined };
}

function signsIn(text: string): Sign[] {
  const signs: Sign[] = [];
  for (let match = SIGNS.exec(text); match; match = SIGNS.exec(text)) {
    const { index: start } = match;
    const word = match[0].toLowerCase().replace(/^(?:include|require)(?:_once)?$/, 'include').replace('call_user_func', 'spl_autoload');
    const before = text.slice(Math.max(0, start - LONGEST_PROSE), start);
    if (IN_NAME.test(before.slice(-2)) && !ENDING.test(word)) continue;
    const lineStart = before.lastIndexOf('\n') + 1;
    if (word === 'plugin name:' || lineStart === 0 || !PROSE.test(before.slice(lineStart))) signs.push({ word, start, end: SIGNS.lastIndex });
  }
  return signs;
}

import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import { isAscii } from '../values/bytes.ts';
import type { Value } from '../values/value.ts';
import { charge } from '../work.ts';

const CLOSERS = new Map([['(', ')'], ['{', '}'], ['[', ']'], ['<', '>']]);
const LONGEST_PATTERN = 4_096;
const MOST_TRANSLATIONS = 500;

/** PCRE syntax that JavaScript lacks or reads otherwise. */
const FOREIGN = /\\[pPXRKGhHQEgk]|\\x\{|\[:|\(\?[>|(R#a-z&\d]|[*+?}]\+/;

/** A PCRE pattern in JavaScript's syntax. */
interface Translation {
  regex: RegExp;
  isAscii: boolean;
  /** PCRE counts bytes or knows all letters there. */
  needsAscii: boolean;
  /** PCRE lets `$` match before a closing line end. */
  hasEndAnchor: boolean;
  /** Backtracking takes at most `factor` times the subject's length to this power. */
  power: number;
  factor: number;
  length: number;
}

/** A loader runs the same patterns for every class. */
const translations = new Map<string, Translation | undefined>();

/** The JavaScript form of a PCRE pattern, if there is one and it cannot backtrack for long on this subject. */
export function compile(run: Run, pattern: Value | undefined, subject: string, flags = ''): RegExp | undefined {
  if (typeof pattern !== 'string' || pattern.length > LONGEST_PATTERN) return undefined;
  if (translations.size > MOST_TRANSLATIONS) translations.clear();
  if (!translations.has(pattern)) translations.set(pattern, translate(pattern));
  const found = translations.get(pattern);
  if (!found || (found.needsAscii && !(found.isAscii && isAscii(subject))) || (found.hasEndAnchor && subject.endsWith('\n'))) return undefined;
  const worst = (subject.length + 1) ** found.power * found.factor;
  if (worst > LIMITS.regexSteps) return undefined;
  run.steps += Math.floor(worst / 50_000);
  charge(Math.floor(worst / 5_000) + found.length);
  return flags === '' ? found.regex : new RegExp(found.regex, found.regex.flags + flags);
}

function translate(pattern: string): Translation | undefined {
  const end = pattern.lastIndexOf(CLOSERS.get(pattern.charAt(0)) ?? pattern.charAt(0));
  const [body, modifiers] = [pattern.slice(1, end).replaceAll('(?P<', '(?<'), pattern.slice(end + 1)];
  // What is left once escapes and character classes are single letters shows the pattern's structure.
  const bare = body.replace(/\\./g, (escape) => (FOREIGN.test(escape) ? escape : 'a')).replace(/\[\^?\]?[^\][]*\]/g, 'a').replaceAll('(?:', '(');
  if (end < 1 || /[^imsuDS]/.test(modifiers) || FOREIGN.test(bare) || /\)[*+{]/.test(bare)) return undefined;
  // PCRE reads `[]` as the start of a class.
  if (/\[\^?\]|\[:\^?[a-z]+:\]|\\[pPXRKGhHQEgk]/.test(body.replaceAll('\\\\', 'a').replaceAll('\\[', 'a'))) return undefined;
  const count = (what: RegExp): number => bare.match(what)?.length ?? 0;
  try {
    return {
      regex: new RegExp(body.replace(/\\./g, (escape) => (escape === '\\A' ? '^' : /[zZ]/.test(escape) ? '$' : escape)), modifiers.replace(/[uDS]/g, '')),
      isAscii: isAscii(body),
      needsAscii: /[.^]|\\[wWbBsSdD]|[^\0-\x7f]/.test(body.replace(/^\^|\\[^a-zA-Z]/g, '')),
      hasEndAnchor: /\$|\\Z/.test(body),
      power: count(/[*+{]/g) + (bare.startsWith('^') ? 0 : 1),
      factor: 2 ** count(/\?/g) * routesThrough(bare),
      length: body.length,
    };
  } catch {
    return undefined;
  }
}

/** At most how many ways there are through a pattern's alternatives. */
function routesThrough(bare: string): number {
  const open = [1];
  let routes = 1;
  for (const letter of bare) {
    if (letter === '(') open.push(1);
    else if (letter === '|') open.push((open.pop() ?? 1) + 1);
    else if (letter === ')') routes *= open.pop() ?? 1;
  }
  return routes * (open.pop() ?? 1);
}

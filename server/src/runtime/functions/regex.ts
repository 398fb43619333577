import { markChecked } from '../evaluator/input.ts';
import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import { isAscii } from '../values/bytes.ts';
import { forEachOption } from '../values/choice.ts';
import { concat, textOf } from '../values/conversions.ts';
import { listOf } from '../values/elements.ts';
import { isScalar, type Key, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import { exact, keeping } from './entries.ts';
import type { Models } from './model.ts';

const CLOSERS = new Map([['(', ')'], ['{', '}'], ['[', ']'], ['<', '>']]);
const PREG_SPLIT_NO_EMPTY = 1;
const LONGEST_PATTERN = 4_096;

/** PCRE syntax that JavaScript lacks or reads otherwise. */
const FOREIGN = /\\[pPXRKGhHQEgk]|\\x\{|\[:|\(\?[>|(R#a-z&\d]|[*+?}]\+/;

/** The JavaScript form of a PCRE pattern, if there is one and it cannot backtrack for long on this subject. */
function compile(run: Run, pattern: Value | undefined, subject: string, flags = ''): RegExp | undefined {
  if (typeof pattern !== 'string' || pattern.length > LONGEST_PATTERN) return undefined;
  const end = pattern.lastIndexOf(CLOSERS.get(pattern.charAt(0)) ?? pattern.charAt(0));
  const [body, modifiers] = [pattern.slice(1, end).replaceAll('(?P<', '(?<'), pattern.slice(end + 1)];
  // What is left once escapes and character classes are single letters shows the pattern's structure.
  const bare = body.replace(/\\./g, (escape) => (FOREIGN.test(escape) ? escape : 'a')).replace(/\[\^?\]?[^\][]*\]/g, 'a').replaceAll('(?:', '(');
  if (end < 1 || /[^imsuDS]/.test(modifiers) || FOREIGN.test(bare) || /\)[*+{]/.test(bare)) return undefined;
  // PCRE counts bytes or knows all letters, reads `[]` as the start of a class, and lets `$` match before a closing line end.
  const differs = (!isAscii(subject + body) && /[.^]|\\[wWbBsSdD]|[^\0-\x7f]/.test(body.replace(/^\^|\\[^a-zA-Z]/g, '')))
    || (subject.endsWith('\n') && /\$|\\Z/.test(body));
  if (differs || /\[\^?\]|\[:\^?[a-z]+:\]|\\[pPXRKGhHQEgk]/.test(body.replaceAll('\\\\', 'a').replaceAll('\\[', 'a'))) return undefined;
  const count = (what: RegExp): number => bare.match(what)?.length ?? 0;
  const worst = (subject.length + 1) ** (count(/[*+{]/g) + (bare.startsWith('^') ? 0 : 1)) * 2 ** count(/\?/g) * routesThrough(bare);
  if (worst > LIMITS.regexSteps) return undefined;
  run.steps += Math.floor(worst / 50_000);
  charge(Math.floor(worst / 5_000) + body.length);
  try {
    return new RegExp(body.replace(/\\./g, (escape) => (escape === '\\A' ? '^' : /[zZ]/.test(escape) ? '$' : escape)), flags + modifiers.replace(/[uDS]/g, ''));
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

function groupsOf(match: RegExpExecArray): PhpArray {
  const last = match.findLastIndex((group: string | undefined) => group !== undefined);
  const numbered = match.slice(0, last + 1).map((group: string | undefined, index): [Key, Value] => [index, group ?? '']);
  return new PhpArray(new Map([...numbered, ...Object.entries(match.groups ?? {})
    .map(([name, group]: [string, string | undefined]): [Key, Value] => [name, group ?? ''])]));
}

function replaceAll(run: Run, pattern: Value | undefined, subject: Value, limit: Value, insert: (match: RegExpExecArray) => Value): Value {
  const text = isScalar(subject) ? textOf(subject) : '';
  const regex = isScalar(subject) && typeof limit === 'number' ? compile(run, pattern, text, 'g') : undefined;
  if (!regex || typeof limit !== 'number') return UNKNOWN;
  const pieces: Value[] = [];
  let from = 0;
  for (const match of [...text.matchAll(regex)].slice(0, limit < 0 ? undefined : limit)) {
    if (match[0] === '' && !isAscii(text)) return UNKNOWN;
    pieces.push(text.slice(from, match.index), insert(match));
    from = match.index + match[0].length;
  }
  return concat([...pieces, text.slice(from)]);
}

function expand(replacement: Value, match: RegExpExecArray): Value {
  if (!isScalar(replacement)) return UNKNOWN;
  return concat(textOf(replacement).split(/(\\\\|[\\$]\d\d?|\$\{\d\d?\})/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return piece === '\\\\' ? '\\' : (match[Number(piece.replace(/\D/g, ''))] ?? '');
  }));
}

export const REGEX_FUNCTIONS: Models = {
  preg_match: ([pattern, subject = null, , ...more], { run, places }) => {
    const regex = isScalar(subject) && more.length === 0 ? compile(run, pattern, textOf(subject)) : undefined;
    if (!regex || !isScalar(subject)) return undefined;
    const match = regex.exec(textOf(subject));
    places?.get(2)?.set(match ? groupsOf(match) : new PhpArray());
    return match ? 1 : 0;
  },
  preg_grep: ([pattern, array = null, flags = 0], context) => exact((entries) => {
    const matches = entries.map(([, value]) => (isScalar(value) ? compile(context.run, pattern, textOf(value))?.test(textOf(value)) : undefined));
    return matches.includes(undefined) || typeof flags !== 'number' ? undefined : keeping(entries.filter((_, index) => matches[index] !== Boolean(flags)));
  })([array], context),
  preg_replace: (args, { run, places }) => {
    places?.get(4)?.set(UNKNOWN);
    markChecked(run, args[2] ?? null);
    return forEachOption(args.slice(0, 4), ([patterns = null, replacement = null, subject = null, limit = -1]) => {
      const replacements = listOf(replacement);
      return (listOf(patterns) ?? [patterns]).reduce<Value>(
        (text, pattern, index) => replaceAll(run, pattern, text, limit, (match) => expand(replacements ? (replacements[index] ?? '') : replacement, match)),
        subject,
      );
    });
  },
  preg_replace_callback: ([pattern, callback = null, subject = null, limit = -1], { run, at, places }) => {
    if (!isScalar(subject) || places) return undefined;
    return replaceAll(run, pattern, subject, limit, (match) => run.machine.call(run, callback, [groupsOf(match)], at));
  },
  preg_match_all: ([pattern, subject, , ...more], { run, places }) => {
    const regex = typeof subject === 'string' && isAscii(subject) && more.length === 0 ? compile(run, pattern, subject, 'g') : undefined;
    const matches = regex && typeof subject === 'string' ? [...subject.matchAll(regex)] : [];
    const [first] = matches;
    if (!first || first.groups) return undefined;
    places?.get(2)?.set(PhpArray.list(first.map((_, group) => PhpArray.list(matches.map((match) => match[group] ?? '')))));
    return matches.length;
  },
  preg_split: ([pattern, subject, limit = -1, flags = 0], { run }) => {
    const regex = typeof subject === 'string' && (limit === -1 || limit === 0 || limit === null) ? compile(run, pattern, subject) : undefined;
    if (!regex || typeof subject !== 'string' || /\((?!\?[:=!]|\?<[=!])/.test(regex.source)) return undefined;
    // PCRE and JavaScript split at the same places, but differ in the empty pieces that an empty match leaves.
    if (flags === PREG_SPLIT_NO_EMPTY && isAscii(subject)) return PhpArray.list(subject.split(regex).filter((piece) => piece !== ''));
    return flags === 0 && !/\(\?[=!<]/.test(regex.source) && !regex.test('') ? PhpArray.list(subject.split(regex)) : undefined;
  },
};

import { markChecked } from '../evaluator/input.ts';
import type { Run } from '../run.ts';
import { isAscii } from '../values/bytes.ts';
import { forEachOption } from '../values/choice.ts';
import { concat, textOf } from '../values/conversions.ts';
import { listOf } from '../values/elements.ts';
import { isScalar, type Key, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { exact, keeping } from './entries.ts';
import type { Models } from './model.ts';
import { compile } from './pcre.ts';

const [PREG_SPLIT_NO_EMPTY, PREG_SPLIT_DELIM_CAPTURE] = [1, 2];

/** PHP leaves out those at the end that have not taken part. */
function numberedGroupsOf(match: RegExpExecArray): string[] {
  const last = match.findLastIndex((group: string | undefined) => group !== undefined);
  return match.slice(0, last + 1).map((group: string | undefined) => group ?? '');
}

function groupsOf(match: RegExpExecArray): PhpArray {
  return new PhpArray(new Map<Key, Value>([...numberedGroupsOf(match).entries(), ...Object.entries(match.groups ?? {})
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

function split(regex: RegExp, text: string, limit: number, flags: number): Value {
  const isKept = (piece: string): boolean => piece !== '' || !(flags & PREG_SPLIT_NO_EMPTY);
  const pieces: string[] = [];
  let [from, left] = [0, limit === 0 || limit === -1 ? Infinity : limit];
  for (const match of text.matchAll(regex)) {
    if (left <= 1) break;
    if (match[0] === '' && !isAscii(text)) return UNKNOWN;
    const before = [text.slice(from, match.index)].filter(isKept);
    left -= before.length;
    pieces.push(...before, ...flags & PREG_SPLIT_DELIM_CAPTURE ? numberedGroupsOf(match).slice(1).filter(isKept) : []);
    from = match.index + match[0].length;
  }
  return PhpArray.list([...pieces, ...[text.slice(from)].filter(isKept)]);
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
  preg_split: (args, { run }) => forEachOption(args, ([pattern, subject, limit = -1, flags = 0]) => {
    const regex = typeof subject === 'string' ? compile(run, pattern, subject, 'g') : undefined;
    const isPlain = (limit === null || typeof limit === 'number') && typeof flags === 'number' && flags >= 0 && flags <= PREG_SPLIT_NO_EMPTY + PREG_SPLIT_DELIM_CAPTURE;
    return regex && typeof subject === 'string' && isPlain ? split(regex, subject, limit ?? -1, flags) : UNKNOWN;
  }),
};

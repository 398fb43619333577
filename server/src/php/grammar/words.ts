import type { ResolvedName } from '../name-scope.ts';
import { flatCopy } from '../own-string.ts';
import { type Role, roleOf } from './roles.ts';
import type { FirstUse } from './variables.ts';

/** What a name stands for while one namespace and one set of imports hold. */
export interface Meaning extends ResolvedName {
  scope: number;
  /** That of the function which a call would reach. */
  role: Role;
}

/** A name as it is written, or a variable's without its `$`. It carries what the grammar would otherwise look up by a string for each use. */
export class Word {
  class: Meaning | undefined = undefined;
  function: Meaning | undefined = undefined;
  constant: Meaning | undefined = undefined;
  firstUse: FirstUse | undefined = undefined;
  private knownRole = -1;

  /** @param next another one in the same bucket */
  constructor(readonly text: string, readonly hash: number, readonly next: Word | undefined) {}

  get role(): Role {
    return this.knownRole < 0 ? (this.knownRole = roleOf(this.text)) : this.knownRole;
  }
}

const buckets = new Array<Word | undefined>(1 << 14).fill(undefined);
/** Between two files, the table starts afresh if it has more. */
const MOST_WORDS = 12_000;
/** No text can choose names that share a bucket. */
const FACTOR = 2 * Math.floor(Math.random() * 2 ** 14) + 2 ** 15 + 1;
let count = 0;

/** The same object for the same text, throughout a file. */
export function wordAt(text: string, units: Uint16Array, start: number, end: number): Word {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ (units[at] as number), FACTOR);
  hash >>>= 2;
  const bucket = (hash ^ (hash >>> 14)) & (buckets.length - 1);
  for (let word = buckets[bucket]; word !== undefined; word = word.next) {
    if (word.hash !== hash || word.text.length !== end - start) continue;
    let at = start;
    while (at < end && word.text.charCodeAt(at - start) === units[at]) at++;
    if (at === end) return word;
  }
  count++;
  return (buckets[bucket] = new Word(flatCopy(text.slice(start, end)), hash, buckets[bucket]));
}

export function boundWords(): void {
  if (count < MOST_WORDS) return;
  buckets.fill(undefined);
  count = 0;
}

import { createHash } from 'node:crypto';
import type { ReadProblem, Source } from './host.ts';
import { exactly } from './stray-bytes.ts';

/** A recording and the facts both ask about what has just been read. */
const digests = new WeakMap<Source, string>();

/** Tells one content from another. */
export function digestOf(source: Source | ReadProblem): string {
  if ('problem' in source) return source.problem;
  let digest = digests.get(source);
  if (digest === undefined) digests.set(source, (digest = createHash('sha1').update(source.encoding).update(exactly(source.text)).digest('base64')));
  return digest;
}

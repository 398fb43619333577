import assert from 'node:assert/strict';
import { readFacts } from '../../../server/src/php/read-facts.ts';

export const OPTIONS = { shortOpenTag: true };

/** The facts of a whole text, with `at` to give the text of a span. */
export function read(text) {
  return Object.assign(readFacts(text, OPTIONS), { at: (span) => span && text.slice(span.start, span.end) });
}

/** The same for code without its opening tag, which must parse. */
export function readCode(code) {
  const facts = read(`<?php ${code}`);
  assert.equal(facts.skipped, undefined);
  assert.equal(facts.hasSyntaxError, false, code);
  return facts;
}

export const namesOf = (list) => list.map(({ name }) => name);

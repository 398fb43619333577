import type { FileFacts } from './facts.ts';
import { ownString } from './own-string.ts';

const NONE: never[] = [];

/**
 * Halves the memory of facts that were unpacked, in place. They come with a copy of each string and each empty list, and with
 * programs that point into the whole message.
 */
export function compactFacts(facts: FileFacts): FileFacts {
  facts.programs = facts.programs.map((bytes) => new Uint8Array(bytes));
  for (const reference of facts.references) {
    reference.kind = shared(reference.kind);
    reference.use = shared(reference.use);
    reference.name = ownString(reference.name);
    if (reference.fallback !== undefined) reference.fallback = ownString(reference.fallback);
    if (reference.guards) reference.guards = strings(reference.guards);
  }
  for (const code of facts.functions) {
    code.kind = shared(code.kind);
    code.name = ownString(code.name);
    code.globalsUsed = strings(code.globalsUsed);
    code.globalsWritten = strings(code.globalsWritten);
    code.firstRead = strings(code.firstRead);
    if (code.captures.length === 0) code.captures = NONE;
    if (code.parameters.length === 0) code.parameters = NONE;
    for (const parameter of code.parameters) parameter.name = ownString(parameter.name);
  }
  for (const declaration of facts.declarations) {
    declaration.kind = shared(declaration.kind);
    declaration.keyword = shared(declaration.keyword);
    declaration.hoisted = shared(declaration.hoisted);
    declaration.name = ownString(declaration.name);
  }
  return facts;
}

function shared<Word extends string>(word: Word): Word {
  return ownString(word) as Word;
}

function strings(list: readonly string[]): string[] {
  return list.length === 0 ? NONE : list.map(ownString);
}

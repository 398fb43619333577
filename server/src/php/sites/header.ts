import type { FileFacts, Span } from '../facts.ts';
import { type ImportStatement, readImport } from '../tokens/imports.ts';
import type { Tokens } from '../tokens/tokens.ts';

/** The `use` statements that import, as opposed to those of traits and closures. */
export function findImports(tokens: Tokens, { references }: FileFacts): ImportStatement[] {
  const statements: ImportStatement[] = [];
  for (const { use, start } of references) {
    if (use !== 'import' || start < (statements.at(-1)?.end ?? 0)) continue;
    let keyword = tokens.indexAt(start);
    while (keyword > 0 && tokens.type(keyword) !== 'use') keyword--;
    statements.push(readImport(tokens, keyword).statement);
  }
  return statements;
}

/** The tokens that start something which a docblock can belong to. */
const DOCUMENTED: ReadonlySet<string> = new Set([
  'class', 'interface', 'trait', 'enum', 'abstract', 'final', 'readonly', 'function', 'const', '#[',
]);

/** Where a missing `namespace` statement would go. */
export function namespaceOffsetOf(tokens: Tokens): number | undefined {
  const { openTag, source } = tokens;
  if (!openTag) return undefined;
  let index = tokens.indexAt(openTag.end);
  // Nothing but stray white space may come before the statement.
  if (index > 1 || (index === 1 && tokens.text(0).trim() !== '')) return undefined;
  let offset = openTag.end;
  while (tokens.type(index) === 'declare' && tokens.text(tokens.closingParenthesis(index + 1) + 1) === ';') {
    index = tokens.closingParenthesis(index + 1) + 2;
    offset = tokens.end(index - 1);
  }
  // A closing tag may stand in for the `;`, and new code then goes before that tag.
  const unended = tokens.type(index) === 'declare' ? tokens.end(tokens.closingParenthesis(index + 1)) : undefined;
  if (unended !== undefined && source.slice(unended).trimStart().startsWith('?>')) return unended;
  const comments = tokens.comments.filter(({ start }) => start >= offset && start < tokens.start(index));
  const isOfFile = (comment: Span, place: number): boolean => {
    const next = comments[place + 1];
    const isSetApart = /\n\s*\n|\r[ \t]*\r/.test(source.slice(comment.end, next?.start ?? tokens.start(index)));
    if (!source.startsWith('/**', comment.start)) return isSetApart || (!next && tokens.type(index) === 'use');
    if (/@(?:file|license|copyright)\b/.test(source.slice(comment.start, comment.end)) && isSetApart) return true;
    if (comments.slice(place + 1).some(({ start }) => source.startsWith('/**', start))) return true;
    return !DOCUMENTED.has(tokens.type(index)) && (isSetApart || tokens.type(index) === 'use');
  };
  return comments.find(isOfFile)?.end ?? offset;
}

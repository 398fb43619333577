import { opensBrace, type Tokens } from './tokens.ts';

const CONTINUATIONS: ReadonlySet<string> = new Set([')', ']', '"', 'bad']);

/** Where code can be read again after a broken statement: past its `;`, at a brace, or on a line that is indented no further. */
export function nextStatement(tokens: Tokens, first: number): number {
  if (tokens.type(first) === '{') return first;
  const indent = tokens.indent(first);
  let interpolations = 0;
  for (let index = first + 1; index < tokens.count; index++) {
    const type = tokens.type(index);
    if (interpolations > 0 || (opensBrace(tokens.at(index)) && type !== '{')) {
      interpolations += type === '}' ? -1 : Number(opensBrace(tokens.at(index)));
    } else if (type === '{' || type === '}' || tokens.type(index - 1) === ';') {
      return index;
    } else if (!CONTINUATIONS.has(type) && tokens.indent(index) >= 0 && tokens.indent(index) <= indent) {
      return index;
    }
  }
  return tokens.count;
}

/** After a broken array entry: the entry that starts a line below it, or the bracket that ends the array, if the layout tells. */
export function nextEntry(tokens: Tokens, first: number, closer: string): number | undefined {
  const indent = tokens.indent(first);
  if (indent <= 0) return undefined;
  for (let index = first + 1; index < tokens.count; index++) {
    const own = tokens.indent(index);
    if (own === indent && !CONTINUATIONS.has(tokens.type(index)) && tokens.type(index) !== '}') return index;
    if (own >= 0 && own < indent) return tokens.type(index) === closer ? index : undefined;
  }
  return undefined;
}

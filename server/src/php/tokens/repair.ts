import { precedesName, wordType } from './keywords.ts';
import { opensBrace, Tokens } from './tokens.ts';

/**
 * Makes the tokens of half-typed code fit its layout, so that one slip does not change the meaning of the rest: braces are
 * balanced by indentation, and `$this->` at the end of a line does not take the next line's keyword for a name.
 */
export function repair(tokens: Tokens): Tokens {
  const { source } = tokens;
  const repaired = new Tokens(source);
  const open: number[] = [];
  let surplus = braceSurplus(tokens);
  let lineIndent = 0;
  const close = (at: number): void => {
    repaired.push('bad', at, at);
    repaired.push('}', at, at);
    open.pop();
    surplus--;
  };
  for (let index = 0; index < tokens.count; index++) {
    const { start, end } = tokens.span(index);
    let type = tokens.type(index);
    const indent = tokens.indent(index);
    if (indent >= 0) {
      lineIndent = indent;
      const mayAlign = type === '}' || type === 'case' || type === 'default';
      while (surplus > 0 && indent < (open.at(-1) ?? -1) + (mayAlign ? 0 : 1)) close(tokens.end(index - 1));
      if (type === 'name' && precedesName(tokens.type(index - 1))) type = wordType(tokens.text(index));
    }
    if (opensBrace(type)) {
      // The body of a braced namespace is often not indented.
      open.push(tokens.type(index - 1) === 'namespace' || tokens.type(index - 2) === 'namespace' ? -1 : lineIndent);
    } else if (type === '}' && (open.length === 0 || (surplus < 0 && indent > (open.at(-1) ?? 0)))) {
      type = 'bad';
      surplus++;
    } else if (type === '}') {
      open.pop();
    }
    repaired.push(type, start, end);
    if (type === 'name' && tokens.type(index - 1) === 'namespace' && ![';', '{'].includes(tokens.type(index + 1))) {
      repaired.push(';', end, end);
    }
  }
  while (open.length > 0) close(source.length);
  return repaired;
}

/** How many more braces open than close. */
export function braceSurplus(tokens: Tokens): number {
  let surplus = 0;
  for (const type of tokens.types) surplus += type === '}' ? -1 : Number(opensBrace(type));
  return surplus;
}

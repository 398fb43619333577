import { codeUnitsOf } from './characters.ts';
import { precedesName, wordTypeAt } from './keywords.ts';
import { Token } from './token.ts';
import { opensBrace, Tokens } from './tokens.ts';

/**
 * Makes the tokens of half-typed code fit its layout, so that one slip does not change the meaning of the rest: braces are
 * balanced by indentation, and `$this->` at the end of a line does not take the next line's keyword for a name.
 */
export function repair(tokens: Tokens): Tokens {
  const { source } = tokens;
  const repaired = new Tokens(source);
  const units = codeUnitsOf(source);
  const open: number[] = [];
  let surplus = braceSurplus(tokens);
  let lineIndent = 0;
  const close = (at: number): void => {
    repaired.push(Token.bad, at, at);
    repaired.push(Token['}'], at, at);
    open.pop();
    surplus--;
  };
  for (let index = 0; index < tokens.count; index++) {
    const { start, end } = tokens.span(index);
    let token = tokens.at(index);
    const indent = tokens.indent(index);
    if (indent >= 0) {
      lineIndent = indent;
      const mayAlign = token === Token['}'] || token === Token.case || token === Token.default;
      while (surplus > 0 && indent < (open.at(-1) ?? -1) + (mayAlign ? 0 : 1)) close(tokens.end(index - 1));
      if (token === Token.name && precedesName(tokens.at(index - 1))) token = wordTypeAt(units, start, end);
    }
    if (opensBrace(token)) {
      // The body of a braced namespace is often not indented.
      open.push(tokens.type(index - 1) === 'namespace' || tokens.type(index - 2) === 'namespace' ? -1 : lineIndent);
    } else if (token === Token['}'] && (open.length === 0 || (surplus < 0 && indent > (open.at(-1) ?? 0)))) {
      token = Token.bad;
      surplus++;
    } else if (token === Token['}']) {
      open.pop();
    }
    repaired.push(token, start, end);
    if (token === Token.name && tokens.type(index - 1) === 'namespace' && ![';', '{'].includes(tokens.type(index + 1))) {
      repaired.push(Token[';'], end, end);
    }
  }
  while (open.length > 0) close(source.length);
  return repaired;
}

/** How many more braces open than close. */
export function braceSurplus(tokens: Tokens): number {
  let surplus = 0;
  for (let index = 0; index < tokens.count; index++) {
    const token = tokens.at(index);
    if (opensBrace(token)) surplus++;
    else if (token === Token['}']) surplus--;
  }
  return surplus;
}

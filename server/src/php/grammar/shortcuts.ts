import { Parser } from '../parser.ts';
import type { ArgumentNode, ExpressionNode, Identifier, TypeNode } from '../syntax.ts';

const WORDS = /^(?:true|false|null|self|parent)$/i;

/**
 * Reads the forms that make up most of any file: plain variables and names, member names, calls, subscripts and types. The grammar
 * spends several closures and constructor calls on each. It still gets every other form.
 */
export abstract class ShortcutParser extends Parser {
  abstract read_expr(): ExpressionNode;

  override read_variable(isClassName: boolean, isInString: boolean): ExpressionNode {
    const { token, tokens, index } = this;
    const after = this.peek();
    const isPlain = (token === 'variable' || token === 'name') && after !== '{' && (after !== '::' || tokens.type(index + 2) === 'name');
    if (!isPlain) return super.read_variable(isClassName, isInString);
    const { start } = this;
    const { end } = this.next();
    const name = tokens.source.slice(token === 'name' ? start : start + 1, end);
    const isWord = token === 'name' && name.length <= 6 && after !== '(' && WORDS.test(name);
    let what: ExpressionNode = (isWord && wordNode(name.toLowerCase(), after === '::', start, end)) || { kind: token, name, start, end };
    if (after === '::') what = { kind: 'staticlookup', what, offset: this.next().readIdentifier(), start, end: this.end };
    return this.recursive_variable_chain_scan(what, isClassName, isInString);
  }

  override read_type(): TypeNode | null {
    const { token, start } = this;
    if (token === 'variable') return null;
    if (token !== 'name') return super.read_type();
    // `referToType` tells PHP's own types from classes.
    return { kind: 'name', name: this.text(), start, end: this.next().end };
  }

  override recursive_variable_chain_scan(base: ExpressionNode, isClassName: boolean, isInString: boolean): ExpressionNode {
    const { start } = base;
    for (let what = base; ;) {
      const { token } = this;
      if (token === '->' && this.peek() === 'name') {
        what = { kind: 'propertylookup', what, offset: this.next().readIdentifier(), start, end: this.end };
      } else if (token === '(' && !isClassName) {
        what = { kind: 'call', what, arguments: this.read_argument_list(), start, end: this.end };
      } else if (token === '[' && !isInString) {
        const offset = this.next().token === ']' ? false : this.read_expr();
        this.take(']');
        what = { kind: 'offsetlookup', what, offset, start, end: this.end };
      } else if (token === '->' || token === '::' || token === '?->' || token === '[' || token === '{') {
        return super.recursive_variable_chain_scan(what, isClassName, isInString);
      } else {
        return what;
      }
    }
  }

  override read_argument_list(): ArgumentNode[] {
    if (this.peek() === '...' && this.tokens.type(this.index + 2) === ')') return super.read_argument_list();
    const list: ArgumentNode[] = [];
    this.take('(');
    while (this.token !== ')') {
      list.push(this.token === '...' || this.peek() === ':' ? this.read_argument() : this.read_expr());
      if (!this.accept(',')) break;
    }
    this.take(')');
    return list;
  }

  /** A variable, string or number that is a whole expression, as most are. */
  protected readLeaf(): ExpressionNode | undefined {
    const { token: kind, start } = this;
    if (kind !== 'variable' && kind !== 'string' && kind !== 'number') return undefined;
    const after = this.peek();
    if (after !== ',' && after !== ')' && after !== '=>' && after !== ';' && after !== ']') return undefined;
    const { end } = this.next();
    return kind === 'variable' ? { kind, name: this.tokens.source.slice(start + 1, end), start, end } : { kind, start, end };
  }

  private readIdentifier(): Identifier {
    return { kind: 'identifier', name: this.text(), start: this.start, end: this.next().end };
  }
}

function wordNode(word: string, isClass: boolean, start: number, end: number): ExpressionNode | undefined {
  if (word === 'self' || word === 'parent') return { kind: word === 'self' ? 'selfreference' : 'parentreference', start, end };
  if (isClass) return undefined;
  return word === 'null' ? { kind: 'nullkeyword', start, end } : { kind: 'boolean', value: word === 'true', start, end };
}

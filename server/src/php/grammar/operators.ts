import type { ExpressionNode } from '../syntax.ts';
import { ShortcutParser } from './shortcuts.ts';

/** PHP 8's precedence, loosest first. The words stand for prefix operators. */
const LEVELS = [
  ['or'], ['xor'], ['and'], ['='], ['?'], ['??'], ['||'], ['&&'], ['|'], ['^'], ['&'], ['==', '!=', '<>', '===', '!==', '<=>'],
  ['<', '<=', '>', '>='], ['|>'], ['.'], ['<<', '>>'], ['+', '-'], ['*', '/', '%'], ['!'], ['instanceof'], ['cast'], ['**'], ['clone'],
];
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));
const ASSIGNMENT = levelOf('=');
const INFIX: ReadonlyMap<string, number> = new Map(
  LEVELS.flat().filter((operator) => !['=', '!', 'cast', 'clone'].includes(operator)).map((operator) => [operator, levelOf(operator)]),
);
const PREFIX: ReadonlyMap<string, number> = new Map([
  ...['cast', '@', '-', '+', '~'].map((operator): [string, number] => [operator, levelOf('cast')]),
  ['!', levelOf('!')], ['print', ASSIGNMENT], ['yield from', ASSIGNMENT], ['clone', levelOf('clone')],
]);
const ASSIGNMENTS: ReadonlySet<string> = new Set(['=', '+=', '-=', '*=', '/=', '.=', '%=', '**=', '&=', '|=', '^=', '<<=', '>>=', '??=']);

/**
 * Reads operators by precedence climbing. php-parser nests them all to the right and rotates the tree afterwards, which
 * overflows the stack on a long chain, forgets parentheses and gets `|>`, `.` and `$a = b() or c() ? d : e` wrong.
 */
export class OperatorParser extends ShortcutParser {
  read_expr(): ExpressionNode {
    return this.readAbove(0);
  }

  private readAbove(minimum: number): ExpressionNode {
    this.enter();
    const leaf = this.readLeaf();
    if (leaf) return this.leave(leaf);
    const start = this.start;
    let left = this.readUnary();
    for (let level = INFIX.get(this.token); level !== undefined && level >= minimum; level = INFIX.get(this.token)) {
      const type = this.token;
      this.next();
      if (type === '?') {
        const trueExpr = this.token === ':' ? null : this.read_expr();
        this.take(':');
        const falseExpr = this.readAbove(level + 1);
        left = { kind: 'retif', test: left, trueExpr, falseExpr, start, end: this.end };
      } else {
        const right = this.readAbove(type === '??' || type === '**' ? level : level + 1);
        left = { kind: 'bin', type, left, right, start, end: this.end };
      }
    }
    return this.leave(left);
  }

  private readUnary(): ExpressionNode {
    const start = this.start;
    const level = PREFIX.get(this.token);
    if (level === undefined || (this.token === 'clone' && this.peek() === '(')) return this.readAssignment(start, this.readOperand());
    const type = this.token === 'cast' ? this.text().slice(1, -1).trim().toLowerCase() : this.token;
    this.next();
    const what = this.readAbove(level);
    return { kind: 'unary', type, what, start, end: this.end };
  }

  /** An assignment binds to the variable on its left, whatever operator precedes that. */
  private readAssignment(start: number, left: ExpressionNode): ExpressionNode {
    const { token } = this;
    if (token === '++' || token === '--') return { kind: 'post', type: token.charAt(0), what: left, start, end: this.next().end };
    if (!ASSIGNMENTS.has(token)) return left;
    if (left.kind === 'name') this.error();
    this.next();
    const operator = token === '=' && this.accept('&') ? '=&' : token;
    const right = operator === '=&' ? this.readOperand() : this.readAbove(ASSIGNMENT);
    return { kind: 'assign', operator, left, right, start, end: this.end };
  }

  private readOperand(): ExpressionNode {
    const { token: kind, start } = this;
    switch (kind) {
      case 'variable': case 'name': case '$':
        return this.read_variable(false, false);
      case 'static':
        if (this.peek() === 'function' || this.peek() === 'fn') return this.next().read_inline_function([0, 1, 0], []);
        return this.read_variable(false, false);
      case 'string': case 'number': case 'magic': case 'data':
        return this.handleDereferencable({ kind, start, end: this.next().end });
      case '[': case 'array':
        return this.handleDereferencable(this.read_array());
      case '(': {
        const inner = this.next().read_expr();
        this.take(')');
        return this.handleDereferencable({ kind: 'group', inner, start, end: this.end });
      }
      case 'exit': case 'clone': {
        const list = this.next().token === '(' ? this.read_argument_list() : [];
        return this.handleDereferencable({ kind, arguments: list, start, end: this.end });
      }
      case '&':
        return this.error();
      default:
        return this.read_expr_item();
    }
  }

  handleDereferencable(base: ExpressionNode): ExpressionNode {
    const { token } = this;
    const goesOn = token === '->' || token === '[' || token === '(' || token === '::' || token === '?->';
    return goesOn ? this.recursive_variable_chain_scan(base, false, false) : base;
  }
}

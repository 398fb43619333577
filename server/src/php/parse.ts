import { MAX_SYNTAX_ERRORS } from './limits.ts';
import { MendedParser } from './parser-faults.ts';
import { SYNTAX_ERROR } from './parser.ts';
import type { Lost, MemberNode, StatementNode } from './syntax.ts';
import { withoutBulkData } from './tokens/bulk-data.ts';
import { indentAt } from './tokens/characters.ts';
import { repair } from './tokens/repair.ts';
import { opensBrace, Tokens } from './tokens/tokens.ts';

export interface Tree {
  statements: StatementNode[];
  hasSyntaxError: boolean;
}

/** Code that does not parse becomes `lost` nodes. Throws a RangeError past the limit on nesting. */
export function parse(tokens: Tokens): Tree {
  const code = withoutBulkData(tokens);
  return (tokens.isBroken ? undefined : parser.run(code, false)) ?? parser.run(repair(code), true) ?? { statements: [], hasSyntaxError: true };
}

const CHECK = /_exists|is_callable|defined|extension_loaded|version_compare|PHP_\w*VERSION|^try|^namespace/i;
const CONTINUATIONS: ReadonlySet<string> = new Set([')', ']', '{', 'chunk', '"', 'bad']);

class RecoveringParser extends MendedParser {
  private recovers = false;
  private errors = 0;

  /** Without `recovers`, gives up at the first error. */
  run(tokens: Tokens, recovers: boolean): Tree | undefined {
    this.load(tokens);
    this.hasSyntaxError = this.recovers = recovers;
    this.errors = 0;
    try {
      const statements: StatementNode[] = [];
      while (this.token !== 'end') {
        const statement = this.read_top_statement();
        if (statement) statements.push(statement);
      }
      return { statements, hasSyntaxError: this.hasSyntaxError };
    } catch (error) {
      if (error === SYNTAX_ERROR) return undefined;
      throw error;
    } finally {
      this.load(new Tokens(''));
    }
  }

  override read_top_statement(): StatementNode | null {
    return this.recovers ? this.orLost(() => super.read_top_statement(), false) : super.read_top_statement();
  }

  protected override readMember(): MemberNode {
    return this.recovers ? this.orLost(() => super.readMember(), true) : super.readMember();
  }

  private orLost<T>(read: () => T, isMember: boolean): T | Lost {
    const { index, nesting, start } = this;
    try {
      return read();
    } catch (error) {
      if (error !== SYNTAX_ERROR) throw error;
    }
    this.rewind(++this.errors > MAX_SYNTAX_ERRORS ? this.tokens.count : this.resumePoint(index), nesting);
    const dropped = this.token === '{' ? this.tokens.types.slice(index, this.index) : [];
    const lost: Lost = { kind: 'lost', mayGuard: CHECK.test(this.tokens.source.slice(start, this.end)), start, end: this.end };
    if (this.token === '{') lost.body = this.readOrphanBlock(isMember ? ['function'] : dropped);
    return lost;
  }

  /** Where code can be read again after a broken statement: past its `;`, at a brace, or on a line that is indented no further. */
  private resumePoint(first: number): number {
    const { tokens } = this;
    if (tokens.type(first) === '{') return first;
    const indent = indentAt(tokens.source, tokens.start(first));
    let interpolations = 0;
    for (let index = first + 1; index < tokens.count; index++) {
      const type = tokens.type(index);
      if (interpolations > 0 || (opensBrace(type) && type !== '{')) {
        interpolations += type === '}' ? -1 : Number(opensBrace(type));
        continue;
      }
      if (type === '{' || type === '}' || tokens.type(index - 1) === ';') return index;
      const ownIndent = CONTINUATIONS.has(type) || tokens.type(index - 1) === 'chunk' ? -1 : indentAt(tokens.source, tokens.start(index));
      if (ownIndent >= 0 && ownIndent <= indent) return index;
    }
    return tokens.count;
  }

  /** The block after a broken header. */
  private readOrphanBlock(header: string[]): Lost['body'] {
    const { index, nesting, start } = this;
    try {
      if (header.some((type) => ['class', 'interface', 'trait', 'enum'].includes(type))) {
        return { kind: 'class', name: null, body: this.next().read_class_body(), start, end: this.end };
      }
      const body = this.read_code_block();
      return header.includes('function') ? { kind: 'closure', body, start, end: this.end } : body;
    } catch (error) {
      if (error !== SYNTAX_ERROR) throw error;
      this.rewind(Math.max(this.index, index + 1), nesting);
      return undefined;
    }
  }
}

const parser = new RecoveringParser();

import { MAX_SYNTAX_ERRORS } from './limits.ts';
import { MendedParser } from './parser-faults.ts';
import { SYNTAX_ERROR } from './parser.ts';
import type { Entry, Lost, MemberNode, StatementNode } from './syntax.ts';
import { withoutBulkData } from './tokens/bulk-data.ts';
import { repair } from './tokens/repair.ts';
import { nextEntry, nextStatement } from './tokens/resume.ts';
import { Tokens } from './tokens/tokens.ts';

export interface Tree {
  statements: StatementNode[];
  hasSyntaxError: boolean;
}

/** Code that does not parse becomes `lost` nodes. Throws a RangeError past the limit on nesting. */
export function parse(tokens: Tokens): Tree {
  const code = withoutBulkData(tokens);
  const clean = tokens.isBroken ? undefined : parser.run(code, false);
  return clean ?? parser.run(repair(code), true) ?? { statements: [], hasSyntaxError: true };
}

const CHECK = /_exists|is_callable|defined|extension_loaded|version_compare|PHP_\w*VERSION|^try|^namespace/i;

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

  /** In an array with an entry on each line, a broken entry costs only itself. */
  override read_array_pair(isShort: boolean): Entry | undefined {
    if (!this.recovers) return super.read_array_pair(isShort);
    const { index, nesting, start } = this;
    const closer = isShort ? ']' : ')';
    try {
      const entry = super.read_array_pair(isShort);
      return this.token === ',' || this.token === closer ? entry : this.error();
    } catch (error) {
      const next = error === SYNTAX_ERROR && ++this.errors <= MAX_SYNTAX_ERRORS ? nextEntry(this.tokens, index, closer) : undefined;
      if (next === undefined) throw error;
      // The grammar goes on from a comma.
      this.rewind(next - 1, nesting);
      this.token = ',';
      return { kind: 'entry', key: null, value: { kind: 'data', start, end: start }, byRef: false, unpack: true, start, end: this.end };
    }
  }

  private orLost<T>(read: () => T, isMember: boolean): T | Lost {
    const { index, nesting, start } = this;
    try {
      return read();
    } catch (error) {
      if (error !== SYNTAX_ERROR) throw error;
    }
    this.rewind(++this.errors > MAX_SYNTAX_ERRORS ? this.tokens.count : nextStatement(this.tokens, index), nesting);
    const dropped = this.token === '{' ? this.tokens.types.slice(index, this.index) : [];
    const lost: Lost = { kind: 'lost', mayGuard: CHECK.test(this.tokens.source.slice(start, this.end)), start, end: this.end };
    if (this.token === '{') lost.body = this.readOrphanBlock(isMember ? ['function'] : dropped);
    return lost;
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

import { bisect } from '../php/bisect.ts';
import { readCodeTokens, type CodeToken } from '../php/code-tokens.ts';
import type { FileFacts, Span } from '../php/facts.ts';
import { readNameSites, type NameSites, type NamespaceBlock } from '../php/name-sites.ts';
import { readTopStatements, type TopStatement } from '../php/top-statements.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { FixRefused } from './edit.ts';
import { startsLine } from './text/layout.ts';

interface Views {
  names?: NameSites;
  tokens?: CodeToken[];
  code?: CodeToken[];
  statements?: TopStatement[];
}

/** The fixes for one place all read its file and perhaps one that it includes, and an editor asks for them at every move of the cursor. */
let recent: { file: string; text: string; shortOpenTag: boolean; views: Views }[] = [];
const MOST_RECENT = 2;

/** A PHP file as a fix reads it. Each view of the text is made when it is first needed. */
export class SourceFile {
  readonly text: string;
  private readonly views: Views;

  constructor(private readonly workspace: Workspace, readonly file: string) {
    this.text = workspace.text(file) ?? '';
    const { shortOpenTag } = this.options;
    this.views = recent.find((one) => one.file === file && one.text === this.text && one.shortOpenTag === shortOpenTag)?.views ?? {};
    recent = [{ file, text: this.text, shortOpenTag, views: this.views }, ...recent.filter((one) => one.file !== file)].slice(0, MOST_RECENT);
  }

  get facts(): FileFacts {
    return this.workspace.facts(this.file);
  }

  get names(): NameSites {
    return this.views.names ??= readNameSites(this.text, this.options);
  }

  get tokens(): CodeToken[] {
    return this.views.tokens ??= readCodeTokens(this.text, this.options);
  }

  /** The tokens without the comments. */
  get code(): CodeToken[] {
    return this.views.code ??= this.tokens.filter((token) => token.kind !== 'comment');
  }

  get statements(): TopStatement[] {
    return this.views.statements ??= readTopStatements(this.tokens);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The index in `code` of the token that holds the offset, else of the next. */
  codeIndexAt(offset: number): number {
    const { code } = this;
    return bisect(code.length, (index) => (code[index]?.end ?? 0) > offset);
  }

  blockAt(offset: number): NamespaceBlock {
    const block = this.names.blocks.findLast((candidate) => (candidate.statement?.start ?? 0) <= offset) ?? this.names.blocks[0];
    if (!block || this.names.hasSyntaxError) throw this.syntaxError();
    return block;
  }

  /** The span, from the first of the comments that stand on the lines right above it. */
  withComments({ start, end }: Span): Span {
    let first = start;
    const { tokens } = this;
    for (let index = bisect(tokens.length, (at) => (tokens[at]?.end ?? 0) > start) - 1; index >= 0; index--) {
      const token = tokens[index] as CodeToken;
      const isAdjacent = !/(?:\r\n|\r(?!\n)|\n)\s*[\r\n]/.test(this.text.slice(token.end, first));
      if (token.kind !== 'comment' || !isAdjacent || !startsLine(this.text, token.start)) break;
      first = token.start;
    }
    return { start: first, end };
  }

  syntaxError(): FixRefused {
    return new FixRefused(`${this.workspace.relative(this.file)} needs changing but has a syntax error. Mend that first.`);
  }

  private get options(): { shortOpenTag: boolean } {
    return { shortOpenTag: this.workspace.projectOf(this.file).settings.shortOpenTag };
  }
}

import { DECLARING } from './declaring-calls.ts';
import { type Declaration, type FileFacts, LOADING_FUNCTIONS, type Outline, type Span } from './facts.ts';
import { reachedBy } from './indirect-calls.ts';
import { globalName, isReservedType, NameScope } from './name-scope.ts';
import { qualify, withoutLeadingBackslash } from './names.ts';
import { ownString } from './own-string.ts';
import { readImport } from './tokens/imports.ts';
import { precedesName } from './tokens/keywords.ts';
import { stringValue } from './tokens/literals.ts';
import { braceSurplus, repair } from './tokens/repair.ts';
import { Token } from './tokens/token.ts';
import { tokenizeBriefly } from './tokens/tokenize.ts';
import type { ReadOptions, Tokens } from './tokens/tokens.ts';

/** What a file declares and whether it loads anything, from its tokens alone. It need not parse. */
export function scanOutline(text: string, options: ReadOptions): Outline {
  return scanTokens(tokenizeBriefly(text, options));
}

export function scanTokens(tokens: Tokens): Outline {
  return new Scanner(braceSurplus(tokens) === 0 ? tokens : repair(tokens)).run();
}

export function outlineOf(facts: FileFacts): Outline {
  return {
    declarations: facts.declarations.map(({ kind, keyword, name, start, end }) => ({ kind, keyword, name, start, end }))
      .sort((a, b) => a.start - b.start),
    loads: facts.functions.some((code) => code.loadsOthers),
    loadsAtTopLevel: facts.functions[0]?.loadsOthers === true,
    registersLoader: facts.functions.some((code) => code.registersLoader),
  };
}

type Body = 'class' | 'function';

class Scanner {
  private readonly outline: Outline = { declarations: [], loads: false, loadsAtTopLevel: false, registersLoader: false };
  private names = new NameScope('');
  /** For each open brace, the kind of the innermost body that it is or stands in. */
  private readonly braces: (Body | undefined)[] = [];
  /** Headers whose body opens with the first brace after a token. */
  private readonly headers: { body: Body; after: number }[] = [];

  constructor(private readonly tokens: Tokens) {}

  run(): Outline {
    for (let index = 0; index < this.tokens.count; index++) index = this.visit(index);
    return this.outline;
  }

  /** Returns the last token that it dealt with. */
  private visit(index: number): number {
    const { tokens } = this;
    const token = tokens.at(index);
    switch (token) {
      case Token.name:
        if (tokens.at(index + 1) === Token['(']) this.visitCall(index);
        break;
      case Token[';']:
        this.endHeader(index);
        break;
      case Token['{']:
        this.braces.push(this.endHeader(index) ?? this.braces.at(-1));
        break;
      case Token['{$']: case Token['${']:
        this.braces.push(this.braces.at(-1));
        break;
      case Token['}']:
        this.braces.pop();
        break;
      case Token.class: case Token.interface: case Token.trait: case Token.enum:
        this.visitClass(index, tokens.type(index) as Declaration['keyword']);
        break;
      case Token.function:
        this.visitFunction(index);
        break;
      case Token.const:
        if (this.braces.at(-1) === undefined) this.visitConstants(index);
        break;
      case Token.namespace:
        this.names = new NameScope(tokens.type(index + 1) === 'name' ? tokens.text(index + 1) : '');
        break;
      case Token.use:
        return this.braces.at(-1) === undefined && tokens.type(index + 1) !== '(' ? this.visitImport(index) : index;
      case Token.include: case Token.include_once: case Token.require: case Token.require_once: case Token.eval:
        this.noteLoading();
    }
    return index;
  }

  private endHeader(index: number): Body | undefined {
    return index > (this.headers.at(-1)?.after ?? index) ? this.headers.pop()?.body : undefined;
  }

  private visitClass(index: number, keyword: Declaration['keyword']): void {
    const { tokens } = this;
    if (tokens.type(index + 1) === 'name') this.declareName('class', keyword, index + 1);
    this.headers.push({ body: 'class', after: tokens.type(index + 1) === '(' ? tokens.closingParenthesis(index + 1) : index });
  }

  private visitFunction(index: number): void {
    const { tokens } = this;
    const name = tokens.type(index + 1) === '&' ? index + 2 : index + 1;
    const isNamed = tokens.type(name) === 'name';
    const isMethod = this.braces.at(-1) === 'class' || ['public', 'protected', 'private', 'static'].includes(tokens.type(index - 1));
    if (isNamed && !isMethod) this.declareName('function', 'function', name);
    this.headers.push({ body: 'function', after: tokens.closingParenthesis(isNamed ? name + 1 : name) });
  }

  private visitConstants(keyword: number): void {
    const { tokens } = this;
    for (let index = keyword + 1; ![';', 'end', 'const'].includes(tokens.type(index)); index++) {
      if (tokens.type(index) === 'name' && tokens.type(index + 1) === '=') this.declareName('constant', 'const', index);
    }
  }

  private visitImport(index: number): number {
    const { statement, next } = readImport(this.tokens, index);
    for (const item of statement.items) this.names.addImport(item);
    return next - 1;
  }

  private visitCall(index: number): void {
    const { tokens } = this;
    const before = tokens.type(index - 1);
    if (precedesName(tokens.at(index - 1)) || before === 'new' || before === '#[' || (before === '&' && tokens.type(index - 2) === 'function')) return;
    const name = globalName(this.names.resolve('function', tokens.text(index)));
    const reached = reachedBy(tokens, name, index + 1);
    if (!LOADING_FUNCTIONS.has(reached)) return;
    this.noteLoading();
    if (reached === 'spl_autoload_register') this.outline.registersLoader = true;
    if (name !== 'define' && name !== 'class_alias') return;
    const first = this.argument(index + 1, DECLARING[name].name);
    if (first !== undefined) this.declareLiteral(DECLARING[name].kind, name, first);
  }

  /** The first token of what a call gives for a parameter, by its place or by its name. */
  private argument(open: number, [place, name]: readonly [number, string]): number | undefined {
    const { tokens } = this;
    for (let index = open, count = 0; count === 0 || tokens.at(index) === Token[',']; index = tokens.endOfItem(index + 1), count++) {
      const isNamed = tokens.at(index + 2) === Token[':'];
      if (isNamed ? tokens.text(index + 1) === name : count === place) return index + (isNamed ? 3 : 1);
    }
    return undefined;
  }

  /** Declares the name that an argument spells out: strings, `__NAMESPACE__` and `Name::class`, joined by dots. */
  private declareLiteral(kind: Declaration['kind'], keyword: Declaration['keyword'], first: number): void {
    const { tokens } = this;
    let name = '';
    let index = first - 1;
    do {
      const text = tokens.text(++index);
      if (tokens.type(index) === 'string') {
        name += stringValue(text);
      } else if (text.toUpperCase() === '__NAMESPACE__') {
        name += this.names.namespace;
      } else if (tokens.type(index) === 'name' && !isReservedType(text) && tokens.text(index + 2).toLowerCase() === 'class') {
        name += this.names.resolve('class', text).name;
        index += 2;
      } else {
        return;
      }
    } while (tokens.type(++index) === '.');
    if (tokens.type(index) !== ',' && tokens.type(index) !== ')') return;
    this.declare(kind, keyword, withoutLeadingBackslash(name), { start: tokens.start(first), end: tokens.end(index - 1) });
  }

  private declareName(kind: Declaration['kind'], keyword: Declaration['keyword'], index: number): void {
    this.declare(kind, keyword, qualify(this.names.namespace, this.tokens.text(index)), this.tokens.span(index));
  }

  private declare(kind: Declaration['kind'], keyword: Declaration['keyword'], name: string, { start, end }: Span): void {
    this.outline.declarations.push({ kind, keyword, name: ownString(name), start, end });
  }

  private noteLoading(): void {
    this.outline.loads = true;
    if (this.braces.at(-1) === undefined) this.outline.loadsAtTopLevel = true;
  }
}

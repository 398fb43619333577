import type { Reference, SymbolKind } from './facts.ts';
import type { Expression } from './load-program.ts';
import { lowerCase, qualify } from './names.ts';

export interface ResolvedName {
  name: string;
  fallback?: string;
}

const RELATIVE = /^namespace\\/i;

/** A namespace and the imports seen in it so far, which together give a written name its meaning. */
export class NameScope {
  private readonly imports: Record<SymbolKind, Map<string, string> | undefined> = { class: undefined, function: undefined, constant: undefined };

  constructor(readonly namespace: string) {}

  addImport({ kind, alias, name }: { kind: SymbolKind; alias: string; name: string }): void {
    (this.imports[kind] ??= new Map()).set(aliasKey(kind, alias), name);
  }

  resolve(kind: SymbolKind, written: string): ResolvedName {
    const cut = written.indexOf('\\');
    if (cut === 0) return { name: written.slice(1) };
    if (cut > 0) {
      if (RELATIVE.test(written)) return { name: qualify(this.namespace, written.slice(cut + 1)) };
      const prefix = this.imported('class', written.slice(0, cut));
      return { name: prefix === undefined ? qualify(this.namespace, written) : prefix + written.slice(cut) };
    }
    const imported = this.imported(kind, written);
    if (imported !== undefined) return { name: imported };
    const name = qualify(this.namespace, written);
    return kind === 'class' || this.namespace === '' ? { name } : { name, fallback: written };
  }

  imported(kind: SymbolKind, alias: string): string | undefined {
    return this.imports[kind]?.get(aliasKey(kind, alias));
  }
}

function aliasKey(kind: SymbolKind, alias: string): string {
  return kind === 'constant' ? alias : lowerCase(alias);
}

/** The lower-case name under which a call would reach one of PHP's own functions. */
export function globalName({ name, fallback }: ResolvedName): string {
  return (fallback ?? name).toLowerCase();
}

/** Whether it names this function of PHP's, in any letter case. It costs little, for searches through all files. */
export function isCallOf({ kind, name, fallback = name }: Reference, functionName: string): boolean {
  return kind === 'function' && fallback.length === functionName.length && fallback.toLowerCase() === functionName;
}

/** The function that an expression calls by name. */
export function calledBy(expression: Expression, references: readonly Reference[]): Reference | undefined {
  return expression.op === 'call' && typeof expression.callee === 'number' ? references[expression.callee] : undefined;
}

/** As `globalName` for the function that an expression calls, else empty. */
export function calleeOf(expression: Expression, references: readonly Reference[]): string {
  const reference = calledBy(expression, references);
  return reference ? globalName(reference) : '';
}

/** What `realpath` is given, if that call is the whole expression. */
export function withinRealpath(expression: Expression, references: readonly Reference[]): Expression | undefined {
  const [only, other] = expression.op === 'call' && calleeOf(expression, references) === 'realpath' ? expression.args ?? [] : [];
  return other || only?.spread ? undefined : only?.value;
}

const RESERVED_TYPES: ReadonlySet<string> = new Set([
  'self', 'static', 'parent', 'array', 'bool', 'callable', 'false', 'float', 'int', 'iterable', 'mixed', 'never', 'null', 'object',
  'string', 'true', 'void',
]);

/** Whether a word in the place of a type names no class. */
export function isReservedType(written: string): boolean {
  return written.length <= 8 && RESERVED_TYPES.has(written.toLowerCase());
}

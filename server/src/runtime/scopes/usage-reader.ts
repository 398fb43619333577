import { builtin, referenceParameters } from '../../php/builtins/builtins.ts';
import type { FileFacts, Span } from '../../php/facts.ts';
import type { Call, ClassName, Expression, Statement, Variable } from '../../php/load-program.ts';
import { lowerCase } from '../../php/names.ts';
import { programToRead } from '../../php/packing.ts';
import type { Access, Usage } from './access.ts';
import { UsageLog } from './usage-log.ts';

/** What a value is for. A call's arguments are `work`, unless the call feeds an assignment. */
type Purpose = 'work' | 'assignment' | 'other';

const REACH_ALL_VARIABLES = new Set(['extract', 'get_defined_vars']);
const ANY_VERSION = { lowest: 0, highest: Infinity };

export function spanOfVariable({ name, start }: Variable): Span {
  return { start, end: start + name.length + 1 };
}

/** Goes through one load program for its `Usage`. */
export class UsageReader {
  private readonly log = new UsageLog();
  private isSilenced = false;

  constructor(private readonly facts: FileFacts, within: number) {
    const code = facts.functions[within];
    if (!code) return;
    const head = { start: code.start, end: code.bodyStart || code.end };
    for (const { name } of [...code.parameters, ...code.captures]) this.log.add(name, head, 'assign');
  }

  read(program: readonly Statement[]): Usage {
    this.block(program);
    return this.log.finish();
  }

  private block(statements: readonly Statement[]): void {
    for (const statement of statements) this.statement(statement);
  }

  /** In `do { if (…) break; … } while (0)`, the rest stands under that condition. */
  private blockWithBreaks(statements: readonly Statement[]): void {
    const first = statements.findIndex((one) => one.op === 'if' && [...one.then, ...one.otherwise].some(({ op }) => op === 'break'));
    if (first < 0) return this.block(statements);
    this.block(statements.slice(0, first + 1));
    this.log.perhaps(() => this.block(statements.slice(first + 1)));
  }

  private statement(node: Statement): void {
    const { log } = this;
    switch (node.op) {
      case 'expression': return this.value(node.value, 'other');
      case 'output': return this.values(node.values, 'work');
      case 'if':
        this.value(node.test, 'other');
        return log.fork([() => this.block(node.then), () => this.block(node.otherwise)]);
      case 'switch': {
        this.values([node.subject, ...node.cases.map(({ test }) => test)], 'other');
        const bodies = node.cases.map(({ body }) => body).filter(({ length }) => length > 0);
        return log.fork([...bodies, ...(node.cases.every(({ test }) => test) ? [[]] : [])].map((body) => () => this.block(body)));
      }
      case 'loop': return this.loop(node);
      case 'foreach':
        this.value(node.subject, 'work');
        return log.repeat(() => undefined, () => {
          const targets = [node.value, ...(node.key ? [node.key] : [])];
          for (const name of log.during(['assign'], () => targets.forEach((target) => this.place(target, 'assign')))) log.loopVariables.add(name);
          this.block(node.body);
        });
      case 'try':
        log.fork([{ body: node.body, variable: undefined }, ...node.catches].map(({ variable, body }) => () => {
          if (variable) this.place(variable, 'assign');
          this.block(body);
        }));
        return log.anyway(() => this.block(node.always));
      case 'return':
        this.value(node.value, 'work');
        return log.stop('return');
      case 'global': return node.variables.forEach((variable) => this.place(variable, 'bind'));
      case 'static': return this.place(node.variable, 'bind');
      case 'unset': return node.targets.forEach((target) => this.place(target, 'unset'));
      case 'lost': log.isDynamic = true;
    }
  }

  /** A loop's variables are those that its head assigns, and those that it tests and its body counts. */
  private loop({ test, step, body, testsLast }: Extract<Statement, { op: 'loop' }>): void {
    const { log } = this;
    const own: string[] = [];
    let tested: string[] = [];
    let counted: string[] = [];
    const isBlock = testsLast && test?.op === 'literal' && !test.value;
    const runBody = (): void => void (counted = log.during(['change'], () => (isBlock ? this.blockWithBreaks(body) : this.block(body))));
    log.repeat(() => {
      if (testsLast) runBody();
      tested = log.during(['read', 'pass'], () => own.push(...log.during(['assign'], () => this.value(test, 'other'))));
    }, () => {
      if (!testsLast) runBody();
      own.push(...log.during(['assign', 'change'], () => this.values(step, 'other')));
    });
    for (const name of [...own, ...tested.filter((other) => counted.includes(other))]) log.loopVariables.add(name);
  }

  private values(nodes: readonly (Expression | ClassName | undefined)[], purpose: Purpose): void {
    for (const node of nodes) if (typeof node === 'object') this.value(node, purpose);
  }

  private value(node: Expression | undefined, purpose: Purpose): void {
    const { log } = this;
    const aside = purpose === 'work' ? 'other' : purpose;
    switch (node?.op) {
      case 'variable': case 'dynamicVariable': case 'index': case 'property': return this.place(node, 'read', purpose);
      case 'staticProperty': return this.values([node.owner, node.name], purpose);
      case 'classConstant': return this.values([node.owner], purpose);
      case 'instanceof': return this.values([node.value, node.owner], aside);
      case 'concat': case 'unknown': return this.values(node.parts, purpose);
      case 'binary': return this.values([node.left, node.right], purpose);
      case 'array':
        for (const { key, value, byReference } of node.items) {
          this.value(key, purpose);
          this.place(value, byReference ? 'change' : 'read', purpose);
        }
        return;
      case 'and': case 'or': case 'coalesce':
        this.place(node.left, node.op === 'coalesce' ? 'test' : 'read', purpose);
        return log.perhaps(() => this.value(node.right, purpose));
      case 'unary': return node.operator === '@' ? this.silenced(node.value, purpose) : this.value(node.value, purpose);
      case 'ternary':
        this.value(node.test, node.then ? aside : purpose);
        return log.fork([() => this.value(node.then, purpose), () => this.value(node.otherwise, purpose)]);
      case 'match':
        this.value(node.subject, aside);
        return log.fork(node.arms.map(({ tests, value }) => () => this.values([...tests, value], purpose)));
      case 'assign':
        this.place(node.value, node.byReference ? 'change' : 'read', 'assignment');
        if (node.operator === undefined) return this.place(node.target, 'assign');
        this.place(node.target, node.operator === '??' ? 'test' : 'read', 'assignment');
        return this.place(node.target, 'change');
      case 'isset': return node.values.forEach((value) => this.place(value, 'test'));
      case 'empty': return this.place(node.value, 'test');
      case 'call': case 'methodCall': case 'staticCall': case 'new': case 'newAnonymous': return this.call(node, purpose);
      case 'closure': return this.closure(node.function, purpose);
      case 'include':
        this.value(node.path, workUnless(purpose));
        return log.include(node.site);
      case 'eval':
        log.isDynamic = true;
        return this.value(node.code, workUnless(purpose));
      case 'exit': case 'throw':
        this.value(node.value, 'work');
        return log.stop('exit');
      default:
    }
  }

  private silenced(node: Expression, purpose: Purpose): void {
    const { isSilenced } = this;
    this.isSilenced = true;
    this.value(node, purpose);
    this.isSilenced = isSilenced;
  }

  /** Gives the access to the variable at the root of `$a['b']->c`. */
  private place(node: Expression, kind: Access['kind'], purpose: Purpose = 'other', argument?: Access['argument']): void {
    const isWrite = kind === 'assign' || kind === 'unset' || kind === 'change';
    if (node.op === 'variable') {
      this.log.isDynamic ||= node.name === 'GLOBALS';
      this.log.add(node.name, spanOfVariable(node), kind === 'read' && this.isSilenced ? 'test' : kind, purpose === 'work', argument);
    } else if (node.op === 'dynamicVariable') {
      this.log.isDynamic = true;
      this.value(node.name, purpose);
    } else if (node.op === 'index') {
      const isGlobal = node.base.op === 'variable' && node.base.name === 'GLOBALS';
      if (!isGlobal) this.place(node.base, isWrite ? 'change' : kind, purpose, argument);
      this.value(node.key, isWrite ? 'assignment' : purpose);
    } else if (node.op === 'property') {
      this.place(node.base, kind === 'assign' ? 'read' : isWrite ? 'test' : kind, purpose, argument);
      this.value(node.name, purpose);
    } else if (node.op === 'array' && kind === 'assign') {
      for (const { key, value } of node.items) {
        this.value(key, 'assignment');
        this.place(value, kind);
      }
    } else {
      this.value(node, purpose);
    }
  }

  private call(node: Call, purpose: Purpose): void {
    const callee = node.op === 'call' && typeof node.callee === 'number' ? node.callee : undefined;
    const reference = callee === undefined ? undefined : this.facts.references[callee];
    const name = lowerCase(reference?.fallback ?? reference?.name ?? '');
    const known = reference && builtin('function', name, ANY_VERSION);
    const byReference = known && referenceParameters(name);
    const args = node.args ?? [];
    this.values([targetOf(node), 'name' in node ? node.name : undefined], purpose);
    const extracted = name === 'extract' && args.length === 1 ? keysOf(args[0]?.value) : undefined;
    this.log.isDynamic ||= (REACH_ALL_VARIABLES.has(name) && !extracted) || (name === 'parse_str' && args.length === 1);
    for (const [position, { name: label, value }] of args.entries()) {
      const isReference = byReference && (label === undefined
        ? byReference.positions.includes(position) || position >= (byReference.variadicFrom ?? Infinity) : byReference.names.includes(label));
      // PHP's own functions change a first argument, as `sort` does, and fill a later one, as `preg_match` does.
      if (isReference) this.place(value, position > 0 && name !== 'array_multisort' ? 'assign' : 'change');
      else if (name === 'compact') this.compact(node, value, workUnless(purpose));
      else if (known && !known.byPrefix) this.value(value, workUnless(purpose));
      else this.place(value, 'pass', workUnless(purpose), callee === undefined || label !== undefined ? undefined : { callee, position });
    }
    for (const key of extracted ?? []) this.log.add(key, node, 'assign');
  }

  private compact(call: Span, names: Expression, purpose: Purpose): void {
    if (names.op === 'literal') return this.log.add(String(names.value), call, this.isSilenced ? 'test' : 'read', purpose === 'work');
    if (names.op === 'array') return names.items.forEach(({ value }) => this.compact(call, value, purpose));
    this.log.isDynamic = true;
    this.value(names, purpose);
  }

  private closure(index: number, purpose: Purpose): void {
    const code = this.facts.functions[index];
    if (!code) return;
    const head = { start: code.start, end: code.bodyStart };
    for (const { name, byReference } of code.captures) this.log.add(name, head, byReference ? 'change' : 'read', purpose === 'work');
    if (code.kind !== 'arrow') return;
    const inner = new UsageReader(this.facts, index).read(programToRead(this.facts, index));
    for (const accesses of inner.variables.values()) {
      const isRead = accesses[0]?.kind === 'read' && !accesses[0].isConditional;
      for (const access of accesses) if (access.since < 0
        && access.kind !== 'assign') this.log.add(access.name, access, isRead ? 'read' : 'test', purpose === 'work');
    }
  }
}

/** The keys of an array that is written out with all of them. */
function keysOf(array: Expression | undefined): string[] | undefined {
  if (array?.op !== 'array') return undefined;
  const keys = array.items.flatMap(({ key }) => (key?.op === 'literal' ? [String(key.value)] : []));
  return keys.length === array.items.length ? keys : undefined;
}

function targetOf(call: Call): ClassName | undefined {
  if (call.op === 'call') return call.callee;
  return call.op === 'methodCall' ? call.receiver : call.op === 'newAnonymous' ? undefined : call.owner;
}

function workUnless(purpose: Purpose): Purpose {
  return purpose === 'assignment' ? purpose : 'work';
}

import type { Span } from '../../php/facts.ts';
import type { Access, IncludeStep, Usage } from './access.ts';
import { SettledLog } from './settled-log.ts';

const NOT_IN_A_SCOPE = /^(?:this|GLOBALS|_(?:GET|POST|REQUEST|COOKIE|SERVER|ENV|FILES|SESSION))$/;

/** Collects accesses in the order in which they run, and keeps track of what every path has assigned. */
export class UsageLog {
  readonly variables = new Map<string, Access[]>();
  readonly loopVariables = new Set<string>();
  isDynamic = false;
  step = 0;
  private readonly includes: IncludeStep[] = [];
  private readonly accesses: Access[] = [];
  private readonly settled = new SettledLog();
  private isAlive = true;
  private isInDeadCode = false;
  private hasReturned = false;
  private conditions = 0;
  private loop: number | undefined;

  add(name: string, { start, end }: Span, kind: Access['kind'], isWork = false, argument?: Access['argument']): void {
    if (NOT_IN_A_SCOPE.test(name)) return;
    const { step, loop } = this;
    const since = this.settled.get(name) ?? -1;
    const isConditional = this.conditions > 0 || this.hasReturned;
    const access = { name, start, end, kind, step, since, isWork, isConditional, isDead: !this.isAlive || this.isInDeadCode, loop, argument };
    this.accesses.push(access);
    const earlier = this.variables.get(name);
    if (earlier) earlier.push(access);
    else this.variables.set(name, [access]);
    if (kind === 'assign' || kind === 'unset') this.settled.set(name, step);
    this.step++;
  }

  include(site: number): void {
    this.includes.push({ site, step: this.step++, settled: this.settled.snapshot(), isConditional: this.conditions > 0 });
  }

  stop(how: 'return' | 'exit'): void {
    this.hasReturned ||= how === 'return';
    this.isAlive = false;
  }

  /** Alternatives of which exactly one runs. */
  fork(branches: readonly (() => void)[]): void {
    this.conditions++;
    this.join(branches);
    this.conditions--;
  }

  /** A `finally` block runs although every path has left. */
  anyway(block: () => void): void {
    const { isAlive } = this;
    this.isAlive = true;
    block();
    this.isAlive &&= isAlive;
  }

  perhaps(branch: () => void): void {
    this.fork([branch, () => undefined]);
  }

  /** @param head runs before the first round, even if there is none */
  repeat(head: () => void, round: () => void): void {
    const outer = this.loop;
    this.loop ??= this.step;
    head();
    this.join([round, () => undefined]);
    this.loop = outer;
  }

  /** The variables with an access of this kind in the steps that `body` takes. */
  during(kinds: readonly Access['kind'][], body: () => void): string[] {
    const { length } = this.accesses;
    body();
    return [...new Set(this.accesses.slice(length).filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name))];
  }

  finish(): Usage {
    const { variables, includes, settled, loopVariables, isDynamic } = this;
    return { variables, includes, settled: settled.snapshot(), loopVariables, isDynamic, exits: !this.isAlive && !this.hasReturned };
  }

  private join(branches: readonly (() => void)[]): void {
    const { settled, isAlive, isInDeadCode } = this;
    this.isInDeadCode ||= !isAlive;
    let joined: Map<string, number> | undefined;
    for (const branch of branches) {
      this.isAlive = true;
      const changes = settled.aside(branch);
      if (!this.isAlive) continue;
      // What one branch leaves alone stays as it was before them all, which is the earliest.
      for (const [name, step] of joined ?? []) {
        const other = changes.get(name);
        if (other === undefined) joined?.delete(name);
        else if (other < step) joined?.set(name, other);
      }
      joined ??= changes;
    }
    for (const [name, step] of joined ?? []) settled.set(name, step);
    this.isAlive = isAlive && joined !== undefined;
    this.isInDeadCode = isInDeadCode;
  }
}

import type { Span } from '../../php/facts.ts';

/** What a function, or a file's top level, does with its variables, as its text tells. */
export interface Usage {
  /** By name, in the order in which they run. */
  variables: ReadonlyMap<string, readonly Access[]>;
  includes: readonly IncludeStep[];
  /** What is settled at its end. */
  settled: Settled;
  loopVariables: ReadonlySet<string>;
  /** It reaches variables without naming them: `$$name`, `extract`, `eval`, `get_defined_vars`. */
  isDynamic: boolean;
  /** Every path ends in `exit` or `throw`. */
  exits: boolean;
}

/** By name, the step since which every path has assigned or unset the variable. */
export type Settled = Pick<ReadonlyMap<string, number>, 'get' | 'has'>;

export interface Access extends Span {
  name: string;
  /**
   * `change` writes an element or takes a reference. `test` is a read that PHP does not warn of: `isset`, `??`, `@`.
   * `pass` is an argument that the callee may take by reference. `bind` is `global` or `static`.
   */
  kind: 'assign' | 'change' | 'read' | 'test' | 'pass' | 'unset' | 'bind';
  /** Its place in the order of the code's accesses and includes. */
  step: number;
  /** The step of the earliest assignment that it can see; -1 if it can see what was there before the code began. */
  since: number;
  /** It is an argument or output, and does not just feed an assignment or a condition. */
  isWork: boolean;
  isConditional: boolean;
  /** Every path has returned or exited before it. */
  isDead: boolean;
  /** The step at which the outermost loop around it begins. */
  loop?: number;
  /** For a `pass` to a named function: the index of its reference, and the argument's position. */
  argument?: { callee: number; position: number };
}

export interface IncludeStep {
  site: number;
  step: number;
  settled: Settled;
  isConditional: boolean;
}

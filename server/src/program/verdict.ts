import type { Builtin } from '../php/builtins/builtins.ts';
import type { Attempt } from '../runtime/loader.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Gap } from './gaps.ts';
import type { KnownLoader } from './loader-binder.ts';

/** Whether a name can be there for a file's code, going by all that its project may load. */
export type Verdict = { name: string; tried: readonly Attempt[] } & (
  | { is: 'builtin'; builtin: Builtin }
  /** With `exact`, a callback before this loader has not been asked: see `exactly`. */
  | { is: 'autoloaded'; file: string; loader: KnownLoader; exact?: () => Verdict }
  /** In the same file, or in one that something includes. */
  | { is: 'included'; file: string }
  | { is: 'unknown'; gap: Gap; declared?: Declared }
  /** It loads only under the spelling `name`. */
  | { is: 'miscased'; file: string }
  /** Its file loads only when the class `beside` is asked for. */
  | { is: 'lucky'; declared: Declared; beside: string }
  | { is: 'unloaded'; declared: Declared }
  | { is: 'undeclared' }
);

export type VerdictOf<Is extends Verdict['is']> = Extract<Verdict, { is: Is }>;

/** For whoever tells which loader has a class, and not only that one does. */
export function exactly(verdict: Verdict): Verdict {
  return (verdict.is === 'autoloaded' ? verdict.exact?.() : undefined) ?? verdict;
}

/** From the best news to the worst. */
export const VERDICT_ORDER: readonly Verdict['is'][] = ['autoloaded', 'included', 'builtin', 'unknown', 'miscased', 'lucky', 'unloaded', 'undeclared'];

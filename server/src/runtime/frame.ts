import type { FileFacts, FunctionFacts } from '../php/facts.ts';
import type { Location } from '../workspace/location.ts';
import type { Target } from './state/flow.ts';
import type { Scope } from './state/scope.ts';
import type { Inclusion } from './state/state.ts';
import type { LoadedBy, Site } from './trace.ts';
import type { PhpClass, Value } from './values/value.ts';

/** The file or function whose code is running. */
export interface Frame {
  file: string;
  facts: FileFacts;
  scope: Scope;
  /** Absent at a file's top level. */
  function?: FunctionFacts;
  self?: PhpClass;
  static?: PhpClass;
  this?: Value;
  args?: readonly Value[];
  caller?: Frame;
  /** The call or include in the caller. */
  at?: Location;
  /** How a file came to run, and how it did the time before. */
  loading?: Loading;
  ranBefore?: Inclusion;
  /** The declarations that PHP made on compiling the file. */
  hoisted?: Set<number>;
  /** `Flow.forks` when the frame began. */
  forks: number;
  exit?: Target;
  loops: { break: Target; continue: Target }[];
  /** `Flow.forks` in the outermost loop that includes files, and of which one round stands for any. */
  anyRoundAt?: number;
}

/** All frames have one shape, which keeps the evaluator's property reads fast. */
export function newFrame(parts: Omit<Frame, 'loops' | 'hoisted' | 'anyRoundAt'>): Frame {
  const { file, facts, scope, self, args, caller, at, loading, ranBefore, forks, exit } = parts;
  return {
    file, facts, scope, function: parts.function, self, static: parts.static, this: parts.this, args, caller, at, loading, ranBefore,
    hoisted: undefined, forks, exit, loops: [], anyRoundAt: undefined,
  };
}

export interface Loading {
  by: LoadedBy;
  at?: Location;
  includedBy?: Site;
  /** A template that stands in for a file that the installer writes: its values are mere examples. */
  isStandIn?: boolean;
}

import type { Location } from '../../workspace/location.ts';

export type VariableEvent = Crossing | Unset | Overwritten;

/** The function whose scope some code runs in, or the file that an autoloader has run in a function of its own. */
export interface Holder {
  by: 'function' | 'autoload' | 'composer-files';
  file: string;
  /** Index into the file's functions. */
  within: number;
  /** The call, or what made the autoloader run the file. */
  at?: Location;
}

/** A read of a variable that another file has set. */
export interface Crossing extends Location {
  kind: 'crossing';
  name: string;
  origins: readonly Location[];
  /** That file has overwritten what its includer had set. */
  isOverwritten: boolean;
  holder?: Holder;
}

/** A read that surely finds nothing. */
export interface Unset extends Location {
  kind: 'unset';
  name: string;
  within: number;
  holder?: Holder;
  /** The `global` statement or the `$GLOBALS` through which it looks. */
  imported?: Location;
  /** Where the global of this name is set, which the read does not see. */
  global?: readonly Location[];
  trap?: Trap;
  /** `global` creates a variable as null, so PHP does not warn of it: a statement has done so, or one in code that was not followed may have. */
  created?: 'surely' | 'perhaps';
  /** An unknown condition stands before the read in its own code, or around an include on the way to it. */
  doubt?: 'here' | 'above';
}

/** An assignment at the top level of a file that did not run in the global scope. */
export interface Trap {
  set: Location;
  holder: Holder;
  /** The includes from the holder down. */
  through: Location[];
}

/** What an include did to one of its includer's variables. */
export interface Overwrite {
  include: { file: string; site: number };
  set: Location;
  by: Location;
  /** The includes from that one down. */
  through: Location[];
  /** The includer's scope, and its `clouded` just after the include. */
  scope: object;
  clouded: number | undefined;
}

/** A read of an overwritten variable. `file` is the includer. */
export interface Overwritten {
  kind: 'overwritten';
  file: string;
  name: string;
  overwrite: Overwrite;
  read: Location;
  /** One of the includer's functions reads it as a global. */
  isImported: boolean;
}

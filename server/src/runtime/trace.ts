import type { Declaration } from '../php/facts.ts';
import type { Location } from '../workspace/location.ts';
import type { Attempt } from './loader.ts';
import type { VariableEvent } from './scopes/events.ts';

/** What happened while one file ran, in order. Runs that share a bootstrap share its traces. */
export interface Trace {
  file: string;
  events: Event[];
}

/** An include, by its index in its file's facts. */
export interface Site {
  file: string;
  site: number;
}

export type LoadedBy = 'include' | 'include_once' | 'require' | 'require_once' | 'autoload' | 'composer-files' | 'auto-prepend' | 'auto-append';

export type Event = Loaded | Resolved | Missing | Misspelt | Relative | Absent | Duplicate | Repeated | LoaderMiss | Remark | VariableEvent;

export interface Loaded {
  kind: 'loaded';
  by: LoadedBy;
  at?: Location;
  /** Whenever the enclosing file runs. */
  sure: boolean;
  trace: Trace;
}

export interface Resolved extends Site {
  kind: 'resolved';
  targets: string[];
  /** Paths that are partly known, with `*` for the rest. */
  patterns: string[];
  tried: string[];
  /** One of the paths was absolute as the code gave it. */
  hasAbsolute?: boolean;
  /** An autoloader's include of the class that it was asked for. */
  isForLoader?: boolean;
}

export interface Missing extends Site {
  kind: 'missing';
  /** Absolute, unless a relative path had no known folder to start from. */
  path: string;
  written: string;
  tried: string[];
  /** `installer`: git ignores it, or it has a template. `foreign`: it is outside the workspace, or a host supplies it. */
  cause: 'absent' | 'optional' | 'installer' | 'foreign';
  template?: string;
  /** A file may well be there where the code runs. */
  isUnseen: boolean;
  /** False where the path is one of several, or a function built it on a path that may never be taken. */
  certain: boolean;
  /** The call that gave a helper function the name. */
  supplier?: Location;
}

export interface Misspelt extends Site {
  kind: 'misspelt';
  how: 'case' | 'backslash';
  written: string;
  target: string;
  /** The class that an autoloader was looking for. */
  loading?: string;
  supplier?: Location;
}

/** A path that starts with `./` or `../` and is right from its own file's folder. */
export interface Relative extends Site {
  kind: 'relative';
  written: string;
  target: string;
  /** The working directory from which it fails, if it does. */
  failsFrom?: string;
}

/** A name was needed and was not there. */
export interface Absent {
  kind: 'absent';
  file: string;
  reference: number;
  /** No unknown condition of a function, or of a loop that includes files, stands between the entry point and here. */
  certain: boolean;
  wildcards: readonly string[];
  /** Code ran before this that the walk did not follow. */
  afterUnfollowed: boolean;
  tried: Attempt[];
  /** The calls that lead here from the top level, innermost first. */
  calls: Location[];
  /** The file that a loader found, and that ran to its end without coming to the class's declaration. */
  passedOverIn?: string;
}

export interface DeclaredAt {
  file: string;
  declaration: Pick<Declaration, 'name' | 'keyword' | 'start' | 'end'>;
}

/** A fault that may lie behind an existence check. */
export interface Conditional {
  /** The checked name. Only an extension could bring it, and without it the fault is never reached. */
  needs?: string;
}

export interface Duplicate extends Conditional {
  kind: 'duplicate';
  file: string;
  declaration: Declaration;
  /** Absent for a built-in. */
  earlier?: DeclaredAt;
}

/** A file ran again and declared a name again, or includes went round in a circle. */
export interface Repeated extends Site, Conditional {
  kind: 'repeated' | 'cycle';
  target: string;
  declaration?: Declaration;
  /** Where the file was loaded the other time. */
  other?: Location;
  byComposer: boolean;
}

/** An autoloader included a file that is not there, without checking. */
export interface LoaderMiss extends Site {
  kind: 'loader-miss';
  name: string;
  path: string;
  /** What it kept from working. */
  stops?: 'loader' | 'check';
}

export type Remark = Site & ({ kind: 'once-value'; target: string } | { kind: 'unsafe'; input: string });

/** The files in which a rule may report the event. */
export function filesBlamedFor(event: Exclude<Event, Loaded | Resolved>): string[] {
  const other = 'supplier' in event ? event.supplier : event.kind === 'duplicate' ? event.earlier : undefined;
  return other ? [event.file, other.file] : [event.file];
}

/** A test of whether a trace, or one within it, has such an event for the file. */
export function blames(file: string): (trace: Trace) => boolean {
  const known = new Map<Trace, boolean>();
  const test = (trace: Trace): boolean => {
    const answer = known.get(trace)
      ?? trace.events.some((event) => (event.kind === 'loaded' ? test(event.trace) : event.kind !== 'resolved' && filesBlamedFor(event).includes(file)));
    known.set(trace, answer);
    return answer;
  };
  return test;
}

import type { Location } from '../workspace/location.ts';

/** A way to mend a diagnostic. The edit is worked out only when it is asked for. */
export interface Fix {
  title: string;
  /** It cannot change behaviour that worked. */
  safe: boolean;
  /** It may hide the fault or put other code in its place, which only a person can tell. So it is offered, but never preferred. */
  needsChoice?: boolean;
  /** May throw `FixRefused`. */
  edit(): Edit;
}

/** The one of a diagnostic's fixes that may be applied unseen. */
export function preferredOf<T extends Pick<Fix, 'needsChoice'>>([first]: readonly T[]): T | undefined {
  return first?.needsChoice ? undefined : first;
}

/** Text changes apply first, to the files under their present paths; then files are created; then moves apply. */
export interface Edit {
  changes: TextChange[];
  creations?: { file: string; text: string }[];
  /** Files or folders. */
  moves?: Move[];
  /** Files whose byte order mark goes, or that leave UTF-16. */
  saveAsUtf8?: string[];
  /** Its changes neither rest on nor disturb those of the same kind elsewhere in the file, so all can be made at once. */
  isSelfContained?: boolean;
  /** Only an editor runs this, on request. `loadstone fix` never does. */
  command?: { name: 'composer dump-autoload' | 'composer install'; folder: string };
}

export interface TextChange extends Location {
  text: string;
}

export interface Move {
  from: string;
  to: string;
}

/** The fix cannot be applied whole. The message tells the user why. */
export class FixRefused extends Error {}

import type { Location } from '../workspace/location.ts';

/** Turns a class name into a file, as one entry of PHP's autoload stack does. */
export interface Loader {
  /** For people: "Composer", "the autoloader at boot.php:12". */
  readonly label: string;
  /** `includePath` holds the absolute folders of PHP's include path. */
  find(name: string, includePath: readonly string[]): Lookup;
  /** Where the loader expects a class's name to follow from its file's path. */
  namingRules(): readonly NamingRule[];
}

export interface Lookup {
  /** The real path of the file that the loader opens. It may not declare the class. */
  file?: string;
  /** Every place looked at, in order, up to the one found. */
  tried: Attempt[];
  /** Why the answer cannot be known, if it cannot. */
  unknown?: string;
  /** What is unknown is only which of the workspace's own files it opens, so a name that none of them declares stays missing. */
  onlyIfDeclared?: boolean;
  /** The loader itself was worked out; only what else it was given to load is unknown. */
  isRuleKnown?: boolean;
  /** The partly known paths that a callback includes. */
  patterns?: readonly string[];
  /** It also looks in a folder outside the workspace. */
  looksOutside?: boolean;
  /** The loader supplies the class although no file in the workspace declares it: by `eval`, an alias, or code that is elsewhere. */
  madeUp?: boolean;
  /** It does so only under a condition that is not known, such as that the original of an alias exists. */
  isConditional?: boolean;
}

export interface Attempt {
  /** The rule, as "PSR-4 Shop\ → src/". */
  loader: string;
  /** Absolute. */
  path: string;
  outcome: 'found' | 'missing' | 'other-case' | 'declares-other';
  /** The rule in composer.json, or the include in a callback. */
  source?: Location;
  /** The rule is `autoload-dev`, or that of a package installed for development only. */
  dev?: boolean;
}

export interface NamingRule {
  /** As in `Attempt.loader`. */
  label: string;
  /** The real path of the folder that the rule governs. */
  folder: string;
  source?: Location;
  /** It is one entry of a hand-written class map, and has no prefix. */
  isEntry?: boolean;
  /** It was learnt from a hand-written loader's answers, and nobody has stated it. */
  isInferred?: boolean;
  /** For such a rule: the loader was seen to look there, but not to find anything. */
  isVacant?: boolean;
  /** For such a rule: whether the loader really treats this file by it. */
  governs?(file: string, declared: string): boolean;
  /** For such a rule: whether the loader would go by it for a class that has no file yet. */
  serves?(name: string): boolean;
  /** The name that leads to this file, in the style (namespace or underscores) of `declared`; undefined if no valid name does. */
  nameFor(file: string, declared: string): string | undefined;
  /** The path at which the rule looks for this name; undefined if the name is not under its prefix. */
  pathFor(name: string): string | undefined;
}

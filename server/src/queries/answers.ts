import type { Fix } from '../fixes/edit.ts';
import type { Span, SymbolKind } from '../php/facts.ts';
import type { Related, Severity } from '../rules/rule.ts';
import type { Attempt } from '../runtime/loader.ts';
import type { Location } from '../workspace/location.ts';

export interface Diagnostic {
  code: string;
  severity: Severity;
  message: string;
  location: Location;
  related: Related[];
  /** It follows from the file's own text and the loaders, so `Engine.preview` gives it too. */
  early: boolean;
  /** As `Finding.lacks`. */
  lacks?: readonly string[];
  /** Preferred first. */
  fixes(): Fix[];
}

/** What is wrong with the includes, declarations and uses that have just been written. */
export interface SpotCheck {
  diagnostics: Diagnostic[];
  /** Whether an older diagnostic is about one of those, and so void. */
  replaces(code: string, start: number): boolean;
}

/** An edited file's diagnostics, by a few walks. */
export interface Review {
  diagnostics: Diagnostic[];
  /** False if the file may have others, which only all walks show. */
  isComplete: boolean;
}

export interface Summary {
  files: number;
  entryPoints: number;
  /** An include is resolved when it leads to a file or a finite set of files. */
  includes: { total: number; resolved: number };
}

/** How a name loads, or why it does not. */
export interface Explanation {
  name: string;
  kind: SymbolKind;
  answer: 'yes' | 'no' | 'unknown';
  /** One plain sentence: "Loaded by the rule PSR-4 Shop\ → src/.", "Built into PHP (ext-pdo).", or why not, or what is unknown. */
  reason: string;
  /** The declaration that PHP loads. */
  declaration?: Location;
  /** The rule in composer.json, the loader or the include that brings it. */
  source?: Location;
  package?: { name: string; version: string };
  tried: Attempt[];
  /** Declarations of the name that do not load. */
  others: Location[];
}

/** What stands at a position in a file. The span is the text that it is about. */
export type Description = Span & (
  | { about: 'name'; explanation: Explanation }
  | { about: 'include'; files: string[]; tried: string[]; unknown?: string; variables?: IncludedVariables }
  | { about: 'variable'; name: string; assignments: { location: Location; through: Location[] }[] }
  | { about: 'rule'; label: string; paths: { path: string; exists: boolean }[]; classes: number }
);

/** Names without `$`. */
export interface IncludedVariables {
  needs: string[];
  sets: string[];
  leaks: string[];
}

/** An include path that leads to exactly one file. */
export interface Link extends Span {
  target: string;
}

/** Replaces the span. */
export interface Completion extends Span {
  kind: 'file' | 'folder' | 'namespace' | 'skeleton';
  label: string;
  text: string;
}

/** A file that loads, with what it loads in turn, in PHP's order. */
export interface LoadNode {
  /** A real path; where `state` is `missing` or `unknown`, the path as far as it is known, with `*` for the rest. */
  file: string;
  by: 'entry' | 'include' | 'include_once' | 'require' | 'require_once' | 'autoload' | 'composer-files' | 'auto-prepend' | 'auto-append';
  state: 'loads' | 'may-load' | 'missing' | 'unknown';
  /** The include or reference that loads it. */
  site?: Location;
  children: LoadNode[];
}

export interface ProjectStatus {
  root: string;
  /** Its composer.json. */
  manifest?: string;
  /** As "8.0 to 8.5". */
  phpVersions: string;
  /** What Loadstone cannot know here, and why: one sentence each. */
  unknowns: { message: string; location?: Location }[];
}

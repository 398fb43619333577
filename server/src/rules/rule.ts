import type { Fix } from '../fixes/edit.ts';
import type { Program } from '../program/program.ts';
import type { Location } from '../workspace/location.ts';

/** One kind of diagnostic. Its manual page is generated from these fields. */
export interface Rule {
  code: string;
  /** The usual severity. A finding may carry a lower one. */
  severity: Severity;
  /** One sentence. */
  summary: string;
  /** Markdown: what PHP does, when the rule is silent or milder, and which fixes it offers. */
  explanation: string;
  /** Small workspaces, path to text. The tests see the rule report the first and pass the second. */
  example: { broken: Record<string, string>; fixed: Record<string, string> };
  /** Whether it reads PHP files or composer.json. */
  checks: 'php' | 'manifest' | 'both';
  /** It needs no walk of the file itself, so it can answer for an edited file before the walks are taken again. */
  early?: boolean;
  /** The findings that are located in `file`. */
  check(file: string, program: Program): Iterable<Finding>;
}

export type Severity = 'error' | 'warning' | 'info' | 'hint';

export interface Finding {
  location: Location;
  /** Plain text that gives the cause. Names stand in backticks, paths are relative to the workspace folder. */
  message: string;
  severity?: Severity;
  related?: Related[];
  /** A file at any of these paths would mend it. */
  lacks?: readonly string[];
  /** Preferred first. Worked out on demand, since most findings are never fixed. */
  fixes?: () => Fix[];
}

export interface Related {
  location: Location;
  message: string;
}

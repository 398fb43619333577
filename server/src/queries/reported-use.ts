import type { Reference } from '../php/facts.ts';
import type { Program } from '../program/program.ts';
import { neverLoaded } from '../rules/never-loaded.ts';
import { unresolvedClass } from '../rules/unresolved-class.ts';
import { unresolvedFunction } from '../rules/unresolved-function.ts';
import { usedBeforeLoad } from '../rules/used-before-load.ts';
import type { Diagnostic } from './answers.ts';
import { diagnose } from './diagnose.ts';

export interface Use {
  file: string;
  reference: Reference;
}

export interface ReportedUse extends Use {
  diagnostic: Diagnostic;
}

const CODES = [unresolvedClass, unresolvedFunction, neverLoaded, usedBeforeLoad].map(({ code }) => code);

/** The first of the uses at which `check` reports the name as missing. It asks the rules themselves, so that the two cannot disagree. */
export function reportedUseAmong(program: Program, uses: readonly Use[], log: (message: string) => void): ReportedUse | undefined {
  const byFile = new Map<string, Diagnostic[]>();
  for (const use of uses) {
    const { file, reference } = use;
    const found = byFile.get(file) ?? diagnose(program, file, { codes: CODES, log });
    byFile.set(file, found);
    const diagnostic = found.find(({ location }) => location.start === reference.start);
    if (diagnostic) return { ...use, diagnostic };
  }
  return undefined;
}

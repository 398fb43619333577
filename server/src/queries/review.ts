import type { FileFacts, IncludeSite, Span } from '../php/facts.ts';
import type { Program } from '../program/program.ts';
import type { Retaken } from '../program/retake/retaker.ts';
import type { Rewalked } from '../program/retake/short-walks.ts';
import { unusedSuppression } from '../rules/unused-suppression.ts';
import type { Diagnostic, Review, SpotCheck } from './answers.ts';
import { diagnose } from './diagnose.ts';

/** The early rules that go by what is loaded. */
const ABOUT_LOADING: readonly string[] = [
  'unresolved-class', 'unresolved-function', 'namespace-mismatch', 'dev-only-class', 'undeclared-dependency', 'side-effect-on-load',
];
/** One run that comes to an include is enough for these. */
const ABOUT_PATHS: readonly string[] = ['unresolved-include', 'case-mismatch', 'backslash-path'];
const ABOUT_INCLUDES: readonly string[] = ['repeated-include', 'include-cycle', 'include-once-value', 'unsafe-include'];
const ABOUT_NAMES: readonly string[] = ['never-loaded', 'used-before-load', 'case-mismatch'];
const ABOUT_VARIABLES: readonly string[] = ['scope-missing', 'scope-trapped', 'scope-clobber'];
const DUPLICATE = 'duplicate-definition';
/** A path without an extension is still being typed. */
const COMPLETE_PATH = /\.\w{3,}$/;

/** Undefined unless the retake holds for the file. */
export function review(retaken: Retaken | undefined, file: string, log: (message: string) => void): Review | undefined {
  if (!retaken?.files.has(file)) return undefined;
  const isComplete = !retaken.unfinished.has(file);
  const diagnostics = diagnose(retaken.program, file, { log }).filter(({ code }) => isComplete || code !== unusedSuppression.code);
  return { diagnostics, isComplete };
}

export function spotCheck(rewalked: Rewalked, file: string, log: (message: string) => void): SpotCheck {
  const { program, sites, declarations, calls, uses, rework, isWithoutCycle } = rewalked;
  const [paths, includes, names] = [[...pathsOf(sites), ...calls], startsOf(sites), startsOf(declarations)];
  const isAbout = (code: string, start: number): boolean => (
    (ABOUT_PATHS.includes(code) ? paths : ABOUT_INCLUDES.includes(code) ? includes : code === DUPLICATE ? names : undefined)?.includes(start) === true);
  const used = [...uses.names, ...rework?.names ?? []];
  const isOfUse = (code: string, start: number): boolean => ABOUT_VARIABLES.includes(code) || (ABOUT_NAMES.includes(code) && used.includes(start));
  const others = new Set([...pathsOf(rework?.sites ?? []), ...startsOf(rework?.sites ?? [])]);
  const isOfRework = (code: string, start: number): boolean => rework !== undefined && (code === DUPLICATE || others.has(start));
  const codes = [
    ...paths.length + others.size > 0 ? [...ABOUT_PATHS, ...ABOUT_INCLUDES] : [], ...names.length > 0 || rework ? [DUPLICATE] : [],
    ...used.length > 0 ? ABOUT_NAMES : [], ...uses.hasVariables || rework?.tellsOfVariables ? ABOUT_VARIABLES : [],
  ].filter((code) => isWithoutCycle || code !== 'repeated-include');
  const isRenamed = (code: string, start: number): boolean => [...ABOUT_NAMES, ...ABOUT_VARIABLES].includes(code) && uses.renamed.includes(start);
  return {
    diagnostics: diagnose(program, file, { codes, log }).filter(({ code, location: { start }, lacks }) => [isAbout, isOfUse, isOfRework].some((is) => is(code, start))
      && (lacks?.some((path) => COMPLETE_PATH.test(path)) ?? true)),
    replaces: (code, start) => isRenamed(code, start)
      || (ABOUT_PATHS.includes(code) ? sites.some((site) => site.start <= start && start < site.end) : isAbout(code, start)),
  };
}

function pathsOf(sites: readonly IncludeSite[]): number[] {
  return sites.map(({ path }) => path.start);
}

function startsOf(spans: readonly Span[]): number[] {
  return spans.map(({ start }) => start);
}

/** @param mayLoadOtherwise an include or a loader has changed since the program's walks */
export function doubtedCodes(program: Program, file: string, mayLoadOtherwise: boolean): readonly string[] {
  if (mayLoadOtherwise) return ABOUT_LOADING;
  // A script's classes need no loader.
  return !program.survey.isStart(file) && program.survey.wouldStart(file) ? ['namespace-mismatch'] : [];
}

/** What was foreseen for an earlier text stays on show as long as its include is there. */
export function foreseenPaths({ includes }: FileFacts, diagnostics: Diagnostic[]): SpotCheck {
  return { diagnostics, replaces: (code, start) => ABOUT_PATHS.includes(code) && !includes.some(({ path, silenced }) => path.start === start && !silenced) };
}

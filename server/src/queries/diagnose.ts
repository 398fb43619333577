import { removeSuppression } from '../fixes/suppress.ts';
import { LineIndex } from '../host/line-index.ts';
import { append } from '../host/lists.ts';
import { basename } from '../host/paths.ts';
import { asLatin1 } from '../host/stray-bytes.ts';
import type { Program } from '../program/program.ts';
import { outputOnLoad } from '../rules/output-on-load.ts';
import type { Finding, Rule, Severity } from '../rules/rule.ts';
import { CHECKS } from '../rules/rules.ts';
import { unusedSuppression } from '../rules/unused-suppression.ts';
import { locate } from '../workspace/location.ts';
import { isFixturePath, isSkeletonPath } from '../workspace/test-paths.ts';
import type { Diagnostic } from './answers.ts';

export interface DiagnoseOptions {
  /** Run only the rules that need no walk of the file itself. */
  earlyOnly?: boolean;
  /** Only these. No suppression then counts as unused. */
  codes?: readonly string[];
  log(message: string): void;
}

/** Runs the rules on a file, and applies its suppression comments and the `rules` setting. */
export function diagnose(program: Program, file: string, { earlyOnly = false, codes, log }: DiagnoseOptions): Diagnostic[] {
  const { workspace } = program;
  if (!isChecked(program, file)) return [];
  const isManifest = basename(file) === 'composer.json';
  const severities = workspace.projectOf(file).settings.rules;
  // PHP runs none of such a file, so it has no other fault yet.
  const isPrinted = !isManifest && workspace.encoding(file)?.startsWith('utf16') === true;
  const found: Diagnostic[] = [];
  for (const rule of CHECKS) {
    const { code, checks, early = false } = rule;
    if (checks === (isManifest ? 'php' : 'manifest') || (earlyOnly && !early) || codes?.includes(code) === false) continue;
    const severity = severities.get(code);
    if (severity === 'off' || (isPrinted && code !== outputOnLoad.code)) continue;
    const before = found.length;
    try {
      for (const finding of rule.check(file, program)) found.push(toDiagnostic(rule, finding, severity));
    } catch (error) {
      found.length = before;
      log(`The rule ${code} failed on ${workspace.relative(file)}: ${error instanceof Error ? error.stack : String(error)}`);
    }
  }
  const { kept, unused } = isManifest ? { kept: found, unused: [] } : suppress(program, file, found);
  const severity = severities.get(unusedSuppression.code);
  const hints = earlyOnly || codes || isPrinted || severity === 'off' ? []
    : unused.filter(({ code }) => severities.get(code) !== 'off').map((finding) => toDiagnostic(unusedSuppression, finding, severity));
  return [...kept, ...hints].sort((a, b) => a.location.start - b.location.start || (a.code < b.code ? -1 : Number(a.code > b.code)));
}

export function isChecked({ workspace, frameworks }: Program, file: string): boolean {
  const path = workspace.relative(file);
  return workspace.isReported(file) && !isFixturePath(path) && !isSkeletonPath(path) && frameworks.which('ignores', file) === undefined;
}

/** @param configured the `rules` setting's severity, which wins */
function toDiagnostic(rule: Omit<Rule, 'check' | 'checks'>, finding: Finding, configured: Severity | undefined): Diagnostic {
  const { location, message, related = [], lacks, fixes = () => [] } = finding;
  return {
    code: rule.code, severity: configured ?? finding.severity ?? rule.severity, early: rule.early ?? false, location, related, lacks,
    message: asLatin1(message), fixes: () => fixes().map((fix) => ({ ...fix, title: asLatin1(fix.title) })),
  };
}

function suppress({ workspace }: Program, file: string, found: Diagnostic[]): { kept: Diagnostic[]; unused: (Finding & { code: string })[] } {
  const { suppressions } = workspace.facts(file);
  if (suppressions.length === 0) return { kept: found, unused: [] };
  const lines = new LineIndex(workspace.text(file) ?? '');
  const lineOf = (offset: number): number => lines.positionAt(offset).line;
  const byPlace = new Map<string, Diagnostic[]>();
  for (const one of found) for (const place of ['file', lineOf(one.location.start)]) append(byPlace, `${one.code} ${place}`, one);
  const silenced = new Set<readonly Diagnostic[]>();
  const unused = suppressions.flatMap((suppression) => suppression.codes.flatMap((code) => {
    const line = suppression.reach === 'line' ? lineOf(suppression.start) : lineOf(Math.max(suppression.start, suppression.end - 1)) + 1;
    const hits = byPlace.get(`${code} ${suppression.reach === 'file' ? 'file' : line}`);
    if (hits) silenced.add(hits);
    return hits ? [] : [{
      code,
      location: locate(file, suppression),
      message: CHECKS.some((rule) => rule.code === code) ? `There is no \`${code}\` here to ignore.` : `There is no rule \`${code}\`.`,
      fixes: () => [removeSuppression(workspace, file, suppression, code)],
    }];
  }));
  const gone = new Set([...silenced].flat());
  return { kept: found.filter((diagnostic) => !gone.has(diagnostic)), unused };
}

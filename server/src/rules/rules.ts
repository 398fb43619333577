import { ambiguousClass } from './ambiguous-class.ts';
import { backslashPath } from './backslash-path.ts';
import { caseMismatch } from './case-mismatch.ts';
import { cwdDependentInclude } from './cwd-dependent-include.ts';
import { dependenciesNotInstalled } from './dependencies-not-installed.ts';
import { devOnlyClass } from './dev-only-class.ts';
import { duplicateDefinition } from './duplicate-definition.ts';
import { fileSkipped } from './file-skipped.ts';
import { includeCycle } from './include-cycle.ts';
import { includeOnceValue } from './include-once-value.ts';
import { includePrecedence } from './include-precedence.ts';
import { invalidAutoloadRule } from './invalid-autoload-rule.ts';
import { legacyAutoload } from './legacy-autoload.ts';
import { namespaceMismatch } from './namespace-mismatch.ts';
import { neverLoaded } from './never-loaded.ts';
import { outputOnLoad } from './output-on-load.ts';
import { repeatedInclude } from './repeated-include.ts';
import type { Rule } from './rule.ts';
import { scopeClobber } from './scope-clobber.ts';
import { scopeLeak } from './scope-leak.ts';
import { scopeMissing } from './scope-missing.ts';
import { scopeTrapped } from './scope-trapped.ts';
import { sideEffectOnLoad } from './side-effect-on-load.ts';
import { staleAutoloader } from './stale-autoloader.ts';
import { undeclaredDependency } from './undeclared-dependency.ts';
import { unguardedAutoloader } from './unguarded-autoloader.ts';
import { unresolvedClass } from './unresolved-class.ts';
import { unresolvedFunction } from './unresolved-function.ts';
import { unresolvedInclude } from './unresolved-include.ts';
import { unsafeInclude } from './unsafe-include.ts';
import { unusedSuppression } from './unused-suppression.ts';
import { usedBeforeLoad } from './used-before-load.ts';

export const CHECKS: readonly Rule[] = [
  unresolvedClass,
  unresolvedFunction,
  neverLoaded,
  usedBeforeLoad,
  namespaceMismatch,
  caseMismatch,
  ambiguousClass,
  devOnlyClass,
  undeclaredDependency,
  invalidAutoloadRule,
  staleAutoloader,
  dependenciesNotInstalled,
  duplicateDefinition,
  repeatedInclude,
  includeCycle,
  unresolvedInclude,
  cwdDependentInclude,
  backslashPath,
  includePrecedence,
  includeOnceValue,
  unsafeInclude,
  scopeLeak,
  scopeClobber,
  scopeTrapped,
  scopeMissing,
  legacyAutoload,
  unguardedAutoloader,
  outputOnLoad,
  sideEffectOnLoad,
  fileSkipped,
];

/** Every diagnostic, in the manual's order. */
export const RULES: readonly Omit<Rule, 'check' | 'checks'>[] = [...CHECKS, unusedSuppression];

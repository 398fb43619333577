import type { SymbolKind } from '../../php/facts.ts';
import { symbolKey } from '../../php/names.ts';
import type { Declared } from '../../workspace/workspace.ts';
import { evaluateIn } from '../evaluator/initializers.ts';
import type { Run } from '../run.ts';
import { type Presence, presenceWith } from '../state/state.ts';
import { oneOf, soften } from '../values/choice.ts';
import { UNKNOWN, type Value } from '../values/value.ts';

/** The one declaration that a name can stand for although this run has not loaded it, so that the walk can go on. */
export function declaredElsewhere(run: Run, kind: SymbolKind, name: string): Presence | undefined {
  if (kind === 'constant') return undefined;
  const sources = candidates(run, kind, name);
  if (sources.length > 0) return sources.length === 1 ? presenceWith(false, 0, sources[0]) : undefined;
  const file = run.machine.world.packageFileOf(run.project, kind, name);
  const key = symbolKey(kind, name);
  const declaration = file && run.workspace.outline(file).declarations.find((other) => other.kind === kind && symbolKey(kind, other.name) === key);
  return file && declaration ? presenceWith(false, 0, { file, declaration }) : undefined;
}

const BOOTSTRAP = /\/bootstrap\.php$/i;
const guessing = new Set<string>();

/**
 * What a constant that this run has not defined is likely to hold: what other runs, or its definitions, give it.
 * @param isOpen false where the running file has a definition to fall back on, which says more than the others
 */
export function guessConstant(run: Run, name: string, isOpen = true): Value {
  const ambient = run.mode === 'closed' ? undefined : run.machine.world.ambient(run.project).constant(name);
  // A test runner's bootstrap comes before the application, so its definition holds for tests, though other runs have their own.
  const ofTests = ambient !== undefined && run.workspace.isTest(run.frame.file) && !guessing.has(name)
    ? candidates(run, 'constant', name).filter(({ file }) => run.workspace.isTest(file) && BOOTSTRAP.test(file)) : [];
  if (ambient !== undefined && ofTests.length === 0) return soften(ambient);
  if (guessing.has(name)) return UNKNOWN;
  guessing.add(name);
  try {
    const valuesOf = (declared: readonly Declared[]): Value[] =>
      declared.slice(0, 8).map(({ file, declaration: { value } }) => (value ? evaluateIn(run, file, value) : UNKNOWN));
    if (ambient !== undefined) return soften(oneOf([ambient, ...valuesOf(ofTests)]));
    const values = valuesOf(candidates(run, 'constant', name).filter(({ file }) => isOpen || file === run.frame.file));
    return soften(oneOf(isOpen || values.length === 0 ? [...values, UNKNOWN] : values));
  } finally {
    guessing.delete(name);
  }
}

function candidates(run: Run, kind: SymbolKind, name: string): readonly Declared[] {
  const { workspace } = run;
  const all = workspace.declarationsOf(kind, name).filter(({ file }) => !workspace.isTest(file) || workspace.isTest(run.frame.file));
  const near = all.length > 1 ? all.filter(({ file }) => workspace.projectOf(file) === run.project) : all;
  return near.length > 0 ? near : all;
}

import type { SymbolKind } from '../../php/facts.ts';
import type { Statement } from '../../php/load-program.ts';
import { lowerCase, withoutLeadingBackslash } from '../../php/names.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { assumeSymbol, symbolExists } from '../loading/symbols.ts';
import type { Run } from '../run.ts';
import { UNKNOWN } from '../values/value.ts';
import { judge } from './conditions.ts';
import { assign } from './places.ts';

type Try = Extract<Statement, { op: 'try' }>;

const REFLECTORS = new Map<string, SymbolKind>([['reflectionfunction', 'function'], ['reflectionclass', 'class']]);
const MAY_THROW: ReadonlySet<string> = new Set(['call', 'methodCall', 'staticCall', 'new', 'newAnonymous', 'include', 'eval', 'throw']);

/**
 * Runs `try { new ReflectionFunction('name'); } catch (…) { … }` as the existence check that it is.
 * @returns false for any other `try`, of which nothing has run then
 */
export function executeProbe(run: Run, { body, catches }: Try): boolean {
  const [first] = body;
  const value = first?.op === 'expression' ? first.value : undefined;
  const probe = value?.op === 'assign' ? value.value : value;
  if (probe?.op !== 'new' || typeof probe.owner !== 'number' || catches.length === 0) return false;
  const kind = REFLECTORS.get(lowerCase(run.frame.facts.references[probe.owner]?.name ?? ''));
  const subject = probe.args?.[0]?.value;
  if (!kind || subject?.op !== 'literal' || typeof subject.value !== 'string' || mayThrow(body.slice(1))) return false;
  const name = withoutLeadingBackslash(subject.value);
  const found = (): undefined => {
    assumeSymbol(run, kind, name, true);
    run.execute(body);
  };
  const missed = catches.map((handler) => (): undefined => {
    assumeSymbol(run, kind, name, false);
    if (handler.variable) assign(run, handler.variable, UNKNOWN);
    run.execute(handler.body);
  });
  const exists = judge(run, symbolExists(run, kind, name, kind === 'class', run.locate(probe)) ?? UNKNOWN);
  const branches = [...exists === false ? [] : [found], ...exists === true ? [] : missed];
  if (branches.length === 1) branches[0]?.();
  else run.flow.fork(branches);
  return true;
}

function mayThrow(statements: readonly Statement[]): boolean {
  let found = false;
  visitProgram(statements, ({ op }) => (found ||= MAY_THROW.has(op)));
  return found;
}

import type { Composers } from '../loaders/composer/composers.ts';
import { builtin } from '../php/builtins/builtins.ts';
import type { Reference, Span } from '../php/facts.ts';
import { declaresClass } from '../runtime/loading/autoload.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Description, Explanation } from './answers.ts';
import { declarationIn, reasonOfBuiltin } from './explain.ts';

const NOT_YET = 'Loadstone is still reading the workspace.';

/** What can be said of a position before the walks, from Composer's rules and PHP's own names. */
export function glance(workspace: Workspace, composers: Composers, file: string, offset: number): Description | undefined {
  const { references, includes } = workspace.facts(file);
  const isAt = ({ start, end }: Span): boolean => offset >= start && offset <= end;
  const reference = references.find(isAt);
  if (reference) return { start: reference.start, end: reference.end, about: 'name', explanation: explain(workspace, composers, file, reference) };
  const include = includes.findLast(isAt);
  return include && { start: include.start, end: include.end, about: 'include', files: [], tried: [], unknown: NOT_YET };
}

function explain(workspace: Workspace, composers: Composers, file: string, { kind, name, fallback = name }: Reference): Explanation {
  const known = builtin(kind, fallback, workspace.projectOf(file).phpVersions);
  if (known && !known.byPrefix) return { name: known.name, kind, answer: 'yes', reason: reasonOfBuiltin(known), tried: [], others: [] };
  for (const composer of kind === 'class' ? composers.loading(file) : []) {
    const { file: found, tried } = composer.find(name, []);
    if (found === undefined || !declaresClass(workspace, found, name)) continue;
    const installed = composer.packageOf(found);
    return {
      name, kind, answer: 'yes', tried: [...tried], others: [],
      reason: `Loaded by ${tried.at(-1)?.loader ?? composer.label}.`, source: tried.at(-1)?.source,
      declaration: declarationIn(workspace, found, kind, name),
      package: installed && { name: installed.name, version: installed.version },
    };
  }
  return { name: fallback, kind, answer: 'unknown', reason: NOT_YET, tried: [], others: [] };
}

import type { Composers } from '../loaders/composer/composers.ts';
import { builtin } from '../php/builtins/builtins.ts';
import type { Reference, Span } from '../php/facts.ts';
import { namesTried, symbolKey } from '../php/names.ts';
import { declaresClass } from '../runtime/loading/autoload.ts';
import { locate } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Description, Explanation } from './answers.ts';
import { declarationIn, reasonOfBuiltin } from './explain.ts';

const NOT_YET = 'Loadstone is still reading the workspace.';

interface Sources {
  workspace: Workspace;
  composers: Composers;
  /** Every file has its facts, so asking who declares a name parses nothing. */
  isIndexed: boolean;
}

/** What can be said of a position before the walks, from PHP's own names, Composer's rules and the declarations read so far. */
export function glance(sources: Sources, file: string, offset: number): Description | undefined {
  const { references, includes } = sources.workspace.facts(file);
  const isAt = ({ start, end }: Span): boolean => offset >= start && offset <= end;
  const reference = references.find(isAt);
  if (reference) return { start: reference.start, end: reference.end, about: 'name', explanation: explain(sources, file, reference) };
  const include = includes.findLast(isAt);
  return include && { start: include.start, end: include.end, about: 'include', files: [], tried: [], unknown: NOT_YET };
}

function explain({ workspace, composers, isIndexed }: Sources, file: string, reference: Reference): Explanation {
  const { kind, name, fallback = name } = reference;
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
  const own = workspace.facts(file).declarations.find((one) => one.kind === kind && symbolKey(kind, one.name) === symbolKey(kind, name));
  if (own && !own.conditional) return { name, kind, answer: 'yes', reason: 'Declared in this file.', declaration: locate(file, own), tried: [], others: [] };
  const declared = isIndexed ? namesTried(reference).map((tried) => workspace.declarationsOf(kind, tried)).find((all) => all.length > 0) ?? [] : [];
  const others = declared.map((one) => locate(one.file, one.declaration));
  return { name: declared[0]?.declaration.name ?? fallback, kind, answer: 'unknown', reason: NOT_YET, tried: [], others };
}

import type { Program } from '../program/program.ts';
import { filesOf } from '../program/traces.ts';
import type { Trace } from '../runtime/trace.ts';
import { type Location, locate } from '../workspace/location.ts';
import type { LoadNode } from './answers.ts';

/** What a file loads, in order: as an entry point, or else in the first run that reaches it. */
export function graphOf(program: Program, file: string): LoadNode {
  const { survey, workspace, happenings } = program;
  const own = survey.walks.find(({ start }) => start.file === file && start.mode === 'closed');
  const within = own ? undefined : happenings.in(file, 'loaded').find(({ route }) => route.walk.start.mode === 'closed')?.event.trace;
  const trace = within ?? (own ?? survey.runtime.walk({ file, project: workspace.projectOf(file), mode: 'open' })).trace;
  // A walk's own trace holds what PHP prepends, and then the file itself.
  const children = childrenOf(program, trace, [], true).flatMap((node) => (!within && node.file === file && !node.site ? node.children : [node]));
  const root: LoadNode = { file, by: 'entry', state: 'loads', children };
  return withoutDetours(root, new Set(surelyLoaded(root)));
}

function surelyLoaded({ file, state, children }: LoadNode): string[] {
  return state === 'loads' ? [file, ...children.flatMap(surelyLoaded)] : [];
}

/** A file that surely loads is shown there, and not also on each error path that would load it sooner. */
function withoutDetours(node: LoadNode, sure: ReadonlySet<string>): LoadNode {
  const kept = node.children.filter(({ file, state }) => state !== 'may-load' || !sure.has(file));
  return { ...node, children: kept.map((child) => withoutDetours(child, sure)) };
}

export function entryPointsLoading({ survey }: Program, file: string): string[] {
  return survey.walks.filter((walk) => walk.start.mode === 'closed' && walk.start.file !== file && filesOf(walk).has(file)).map(({ start }) => start.file)
    .sort();
}

function childrenOf(program: Program, trace: Trace, above: readonly string[], isSure: boolean): LoadNode[] {
  const nodes = new Map<string, LoadNode>();
  const add = (node: LoadNode): void => {
    const key = `${node.file}\0${node.site?.file}\0${node.site?.start}`;
    if (!nodes.has(key)) nodes.set(key, node);
  };
  const siteOf = (file: string, index: number): { by: LoadNode['by']; site?: Location } => {
    const site = program.workspace.facts(file).includes[index];
    return { by: site?.keyword ?? 'include', site: site && locate(file, site.path) };
  };
  for (const event of trace.events) {
    if (event.kind === 'loaded') {
      const { file } = event.trace;
      const sure = isSure && event.sure;
      const children = above.includes(file) ? [] : childrenOf(program, event.trace, [...above, file], sure);
      add({ file, by: event.by, state: sure ? 'loads' : 'may-load', site: event.at, children });
    } else if (event.kind === 'missing' && event.template === undefined) {
      add({ file: event.path, ...siteOf(event.file, event.site), state: event.cause === 'foreign' ? 'unknown' : 'missing', children: [] });
    } else if (event.kind === 'resolved') {
      for (const pattern of event.patterns) add({ file: pattern, ...siteOf(event.file, event.site), state: 'unknown', children: [] });
    }
  }
  return [...nodes.values()];
}

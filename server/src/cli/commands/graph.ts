import type { LoadNode } from '../../engine.ts';
import type { Context } from '../context.ts';
import { GRAPH_FORMATS, type GraphNode } from '../formats/graphs.ts';
import type { Places } from '../places.ts';
import { Session, type SessionOptions } from '../session.ts';
import { tell } from '../terminal.ts';

export interface GraphOptions extends SessionOptions {
  format: keyof typeof GRAPH_FORMATS;
}

export async function graph(path: string, options: GraphOptions, context: Context): Promise<void> {
  const session = new Session([path], options, context);
  await session.index();
  const named = session.existing(path);
  const files = session.host.kind(named) === 'file' ? [named] : session.engine.entryPoints().filter((file) => session.covers(file)).sort();
  if (files.length === 0) tell(context, `No entry point is in ${path}. Name a file to start from.`);
  const places = session.places();
  context.stdout.write(GRAPH_FORMATS[options.format](files.map((file) => translate(session.engine.graph(file), places))));
}

function translate({ file, by, state, site, children }: LoadNode, places: Places): GraphNode {
  const place = site && places.of(site);
  return {
    file: places.path(file),
    by,
    state,
    site: place && { file: place.file, line: place.line, column: place.column },
    children: children.map((child) => translate(child, places)),
  };
}

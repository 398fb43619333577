import type { LoadNode } from '../../engine.ts';
import { json, lines, printable } from '../terminal.ts';

/** A `LoadNode` as the user sees it. */
export interface GraphNode extends Pick<LoadNode, 'file' | 'by' | 'state'> {
  site?: { file: string; line: number; column: number };
  children: GraphNode[];
}

export const GRAPH_FORMATS = {
  text: (roots: readonly GraphNode[]): string => roots.map((root) => lines([printable(root.file), ...branches(root, '')])).join('\n'),
  json: (roots: readonly GraphNode[]): string => json({ version: 1, entryPoints: roots }),
  mermaid,
  dot,
};

const NOTE = { 'loads': '', 'may-load': ', maybe', 'missing': ', missing', 'unknown': ', unknown' };

function branches(parent: GraphNode, indent: string): string[] {
  return parent.children.flatMap((node, index) => {
    const isLast = index === parent.children.length - 1;
    const site = node.site && (node.site.file === parent.file ? ` on line ${node.site.line}` : ` at ${node.site.file}:${node.site.line}`);
    return [
      printable(`${indent}${isLast ? '└─' : '├─'} ${node.file} (${node.by}${site ?? ''}${NOTE[node.state]})`),
      ...branches(node, `${indent}${isLast ? '   ' : '│  '}`),
    ];
  });
}

function mermaid(roots: readonly GraphNode[]): string {
  // Mermaid reads HTML, Markdown and its own directives in a label, but not inside an entity.
  const label = (file: string): string =>
    printable(file).replace(/[^\p{L}\p{N}\p{M} ./_-]/gu, (character) => `#${character.codePointAt(0)};`);
  const { ids, edges } = flatten(roots);
  return lines([
    'flowchart LR',
    ...[...ids].map(([file, id]) => `  ${id}["${label(file)}"]`),
    ...edges.map(({ from, to, text, isSure }) => `  ${from} ${isSure ? '-->' : '-.->'}|"${text}"| ${to}`),
  ]);
}

function dot(roots: readonly GraphNode[]): string {
  // Graphviz reads HTML entities in a quoted label too.
  const label = (file: string): string => printable(file).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  const { ids, edges } = flatten(roots);
  return lines([
    'digraph loads {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...[...ids].map(([file, id]) => `  ${id} [label="${label(file)}"];`),
    ...edges.map(({ from, to, text, isSure }) => `  ${from} -> ${to} [label="${text}"${isSure ? '' : ', style=dashed'}];`),
    '}',
  ]);
}

interface Edge {
  from: string;
  to: string;
  text: string;
  isSure: boolean;
}

/** One node for each file and one edge for each way to load it, however many entry points share them. */
function flatten(roots: readonly GraphNode[]): { ids: Map<string, string>; edges: Edge[] } {
  const ids = new Map<string, string>();
  const edges = new Map<string, Edge>();
  const visit = (node: GraphNode, from?: string): void => {
    const to = ids.get(node.file) ?? `n${ids.size}`;
    const text = `${node.by}${NOTE[node.state]}`;
    ids.set(node.file, to);
    if (from !== undefined) edges.set(`${from} ${to} ${text}`, { from, to, text, isSure: node.state === 'loads' });
    for (const child of node.children) visit(child, to);
  };
  for (const root of roots) visit(root);
  return { ids, edges: [...edges.values()] };
}

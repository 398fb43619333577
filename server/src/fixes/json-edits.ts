import type { Node } from 'jsonc-parser';
import { propertyOf, readJson, spanOf, type Repair } from '../workspace/json-file.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Edit, FixRefused } from './edit.ts';

// jsonc-parser's own `modify` lays out anew every line that it touches, which unfolds a one-line object.

export function editJson(workspace: Workspace, file: string, change: (text: string, tree: Node) => Repair[]): Edit {
  const text = workspace.text(file) ?? '';
  const { tree, fault } = readJson(text);
  if (fault || tree?.type !== 'object') throw new FixRefused(`${workspace.relative(file)} is not valid JSON.`);
  return { changes: change(text, tree).map((repair) => ({ ...repair, file })) };
}

/** Puts a value under a path of keys, creating those that are absent. Where a value is there already, both end up in a list. */
export function addJson(text: string, node: Node, path: readonly string[], value: unknown): Repair[] {
  const [key, ...rest] = path;
  if (key === undefined) return addToList(text, node, [value].flat());
  const isEmptyList = node.type === 'array' && node.children?.length === 0;
  if (node.type !== 'object' && !isEmptyList) throw new FixRefused(`The value that should hold "${key}" is not an object.`);
  const present = propertyOf(node, key);
  if (present) return addJson(text, present.value, rest, value);
  const nested = rest.reduceRight<unknown>((inner, name) => ({ [name]: inner }), value);
  return [append(text, node, '{}', (layout) => `${JSON.stringify(key)}: ${layout(nested)}`)];
}

/** Removes a list's item, or the property that has this value, with one comma. */
export function removeJson(value: Node): Repair {
  const member = value.parent?.type === 'property' ? value.parent : value;
  const siblings = member.parent?.children ?? [];
  const index = siblings.indexOf(member);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  if (next) return { start: member.offset, end: next.offset, text: '' };
  if (previous) return { start: spanOf(previous).end, end: spanOf(member).end, text: '' };
  const { start, end } = spanOf(member.parent ?? member);
  return { start: start + 1, end: end - 1, text: '' };
}

function addToList(text: string, node: Node, items: readonly unknown[]): Repair[] {
  const present = (node.children ?? [node]).map((item): unknown => item.value);
  const added = items.filter((item) => !present.includes(item)).map((item) => JSON.stringify(item)).join(', ');
  if (added === '') return [];
  if (node.type === 'array') return [append(text, node, '[]', () => added)];
  if (node.type !== 'string') throw new FixRefused('The rule is neither a path nor a list of paths.');
  const { start, end } = spanOf(node);
  return [{ start, end, text: `[${text.slice(start, end)}, ${added}]` }];
}

/** The new member follows its siblings: on a line of its own if the last of them is, in the file's indentation and line ends. */
function append(text: string, container: Node, brackets: '{}' | '[]', render: (layout: (value: unknown) => string) => string): Repair {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '';
  const last = container.children?.at(-1);
  const before = lineBefore(text, (last ?? container).offset);
  const outer = /^[ \t]*/.exec(before)?.[0] ?? '';
  const isBroken = unit !== '' && (!last || before === outer);
  const newLine = lineEnd + outer + (last ? '' : unit);
  const member = render((value) => (
    isBroken ? JSON.stringify(value, null, unit).replaceAll('\n', newLine) : JSON.stringify(value, null, 1).replace(/\n */g, '')));
  if (last) return { start: spanOf(last).end, end: spanOf(last).end, text: `,${isBroken ? newLine : ' '}${member}` };
  return { ...spanOf(container), text: `${brackets[0]}${isBroken ? newLine + member + lineEnd + outer : member}${brackets[1]}` };
}

function lineBefore(text: string, offset: number): string {
  return text.slice(Math.max(text.lastIndexOf('\n', offset), text.lastIndexOf('\r', offset)) + 1, offset);
}

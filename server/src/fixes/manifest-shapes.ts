import { findNodeAtOffset, getNodeValue, type Node } from 'jsonc-parser';
import type { Flaw } from '../workspace/autoload-section.ts';
import { propertyOf, spanOf } from '../workspace/json-file.ts';
import type { Manifest } from '../workspace/manifest.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Fix } from './edit.ts';
import { addJson, removeJson } from './json-edits.ts';
import { manifestFix } from './manifest-edits.ts';

/** Puts rules that Composer overlooks where it reads them. */
export function reshapeRules(workspace: Workspace, manifest: Manifest, flaw: Flaw): Fix[] {
  const node = manifest.tree && findNodeAtOffset(manifest.tree, flaw.start);
  const fix = (title: string, change: Parameters<typeof manifestFix>[3]): Fix[] => [manifestFix(workspace, manifest, title, change)];
  if (!node) return [];
  if (flaw.flaw === 'wrong-type') {
    const [only, ...others] = node.type === 'array' ? node.children ?? [] : [];
    if (flaw.expected !== 'an object' || only?.type !== 'object' || others.length > 0) return [];
    return fix('Remove the brackets', (text) => [{ ...spanOf(node), text: textOf(text, only) }]);
  }
  const value = node.parent?.children?.[1];
  const holder = node.parent?.parent;
  if (!value || !holder) return [];
  if (flaw.flaw === 'misplaced-key') {
    const section = propertyOf(holder, 'autoload')?.value;
    if (!section) {
      return fix('Move it into "autoload"', (text) => [{ ...spanOf(node.parent ?? node), text: `"autoload": {${textOf(text, node.parent ?? node)}}` }]);
    }
    if (propertyOf(section, flaw.name)) return [];
    return fix('Move it into "autoload"', (text) => [removeJson(value), ...addJson(text, section, [flaw.name], getNodeValue(value))]);
  }
  const last = flaw.flaw === 'repeated-key' ? propertyOf(holder, flaw.name)?.value : undefined;
  const paths = [value, last].map(pathsIn);
  if (!last || paths.includes(undefined)) return [];
  // The paths that Composer reads now stay first, so every class that it finds is found as before.
  return fix('Join the two into one list', (text) => [removeJson(value), ...addJson(text, last, [], paths[0] ?? [])]);
}

function pathsIn(node: Node | undefined): string[] | undefined {
  const items = node?.type === 'array' ? node.children ?? [] : [node];
  return items.every((item) => item?.type === 'string') ? items.map((item) => String(item?.value)) : undefined;
}

function textOf(text: string, { offset, length }: Node): string {
  return text.slice(offset, offset + length);
}

import assert from 'node:assert/strict';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { join, relative } from '../../../server/src/host/paths.ts';
import { Analyser } from '../../../server/src/program/analyser.ts';
import { Workspace } from '../../../server/src/workspace/workspace.ts';

const ROOT = '/app';

export const SHOP = { 'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}' };

/** One line of PHP, in which backslashes stay as they are written. */
export const php = (strings) => `<?php ${strings.raw[0]}`;

export function workspaceOf(files) {
  const path = (file) => join(ROOT, file);
  const host = new MemoryHost(Object.fromEntries(Object.entries(files).map(([file, text]) => [path(file), text])));
  const workspace = new Workspace({ host, roots: [ROOT] });
  return {
    path,
    program: new Analyser(workspace, assert.fail).program,
    declaredIn: (file, index = 0) => ({ file: path(file), declaration: workspace.facts(path(file)).declarations[index] }),
    referenceIn: (file, written) => workspace.facts(path(file)).references.findLast(({ start, end }) => files[file].slice(start, end) === written),
    applied: (fix) => differences(files, fix.edit()),
  };
}

/** The files that an edit changes, with their whole new text; null for one that is gone. */
function differences(files, { changes, creations = [], moves = [] }) {
  let after = new Map(Object.entries(files));
  for (const [index, { file, start, end, text }] of [...changes.entries()].reverse()) {
    const next = changes[index + 1];
    assert.ok(next?.file !== file || end < next.start, 'changes are sorted and apart');
    const before = after.get(relative(ROOT, file));
    after.set(relative(ROOT, file), before.slice(0, start) + text + before.slice(end));
  }
  for (const { file, text } of creations) after.set(relative(ROOT, file), text);
  for (const { from, to } of moves) {
    after = new Map([...after].map(([file, text]) => [relative(ROOT, `${ROOT}/${file}/`.replace(`${from}/`, `${to}/`).slice(0, -1)), text]));
  }
  return Object.fromEntries([...new Set([...Object.keys(files), ...after.keys()])]
    .filter((file) => after.get(file) !== files[file]).map((file) => [file, after.get(file) ?? null]));
}

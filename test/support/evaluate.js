import { MemoryHost } from '../../server/src/host/memory-host.ts';
import { Analyser } from '../../server/src/program/analyser.ts';
import { Workspace } from '../../server/src/workspace/workspace.ts';

/** The evaluator's value of each snippet, run in turn in `root`/index.php. A snippet is any statements, then `;` and an expression. */
export function evaluate(snippets, { host = new MemoryHost(), root = '/app' } = {}) {
  const file = `${root}/index.php`;
  host.write(file, `<?php\n${snippets.map((snippet, index) => withResult(snippet, (result) => `define('R${index}', ${result});`)).join('\n')}\n`);
  const workspace = new Workspace({ host, roots: [root], settings: { entryPoints: ['index.php'] } });
  const { survey } = new Analyser(workspace, (message) => {
    throw new Error(message);
  }).program;
  const walk = survey.walks.find(({ start }) => start.file === file);
  return snippets.map((_, index) => walk.get(survey.runtime.state.symbol('constant', `R${index}`))?.value);
}

/** The snippet with its last expression handed to `use`. */
export function withResult(snippet, use) {
  const cut = snippet.lastIndexOf('; ') + 1;
  return `${snippet.slice(0, cut)} ${use(snippet.slice(cut))}`;
}

import { removeStrayOutput } from '../fixes/declarations.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Program } from '../program/program.ts';
import { locate } from '../workspace/location.ts';
import { example, php } from './parts/examples.ts';
import type { Finding, Rule } from './rule.ts';

export const outputOnLoad: Rule = {
  code: 'output-on-load',
  severity: 'warning',
  summary: 'A file of declarations prints something when it loads.',
  explanation: `PHP prints all that stands outside its tags: a byte order mark, white space before \`<?php\` or after \`?>\`, and the
whole of a file saved as UTF-16. After that, \`header()\` and sessions fail with “headers already sent”.

It is an error where the output comes before \`namespace\` or \`declare(strict_types=1)\`, which PHP refuses.

Fix: remove it.`,
  example: example(
    { 'auth.php': php('function check() {}', '?>', ''), 'index.php': php("require __DIR__ . '/auth.php';", "header('Location: /login');") },
    { 'auth.php': php('function check() {}') },
  ),
  checks: 'php',
  check(file, program) {
    const found = examine(program, file);
    return found ? [{ ...found, fixes: () => removeStrayOutput(program, file) }] : [];
  },
};

function examine(program: Program, file: string): Finding | undefined {
  const { workspace } = program;
  const encoding = workspace.encoding(file);
  const top = { file, start: 0, end: 0 };
  if (encoding?.startsWith('utf16')) {
    return workspace.text(file)?.includes('<?') ? { location: top, message: 'The file is saved as UTF-16, so PHP prints it and runs none of it.' } : undefined;
  }
  const { signs } = workspace.facts(file);
  const [stray] = signs.strayOutput;
  if (!stray && encoding !== 'utf8-bom') return undefined;
  const leading = encoding === 'utf8-bom' ? 'byte order mark' : stray?.start === 0 ? 'white space before the opening tag' : undefined;
  if (leading && signs.mustComeFirst) {
    return { location: top, severity: 'error', message: `The ${leading} is output, and PHP allows none before \`namespace\` or \`declare\`.` };
  }
  if (!isLibrary(program, file)) return undefined;
  const message = `PHP prints the ${leading ?? 'white space after this closing tag'} when the file loads, after which no header can be sent.`;
  return { location: leading || !stray ? top : locate(file, { start: stray.start, end: stray.start + 2 }), message };
}

function isLibrary({ workspace, survey }: Program, file: string): boolean {
  const facts = workspace.facts(file);
  const isPage = survey.isEntryPoint(file) ? survey.graph.includers(file).length === 0 : survey.isStart(file) && !survey.graph.isIncluded(file);
  if (facts.declarations.length === 0 || facts.signs.hasMarkup || isPage) return false;
  let prints = false;
  visitProgram(programToRead(facts, 0), (node) => (prints ||= node.op === 'output' && node.values.length > 0));
  return !prints;
}

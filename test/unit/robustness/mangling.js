import fc from 'fast-check';
import { readCases } from '../../support/case-format.js';
import { engineFor } from '../../support/engine.js';

/** The cases' workspaces, as path to text. */
export const WORKSPACES = readCases().map(({ files }) => Object.fromEntries(files.filter(({ link }) => !link).map(({ file, text }) => [file, text])));

const PIECE = /\$?\w+|'[^'\n]*'|\s+|[^]/g;
const LINES = [...new Set(WORKSPACES.flatMap(Object.values).flatMap((text) => text.split('\n')))];
const ODD = [
  ...'{}()[];,\'"`$\\&@.:?#=\0\r', '<?php ', '?>', '<<<A\n', '/*', '::', '->', '=>', '...', '#[', '😀', '\ud83d', '\ufeff', "''", '[]', 'null', '-1', '1e999',
  '$this', '$GLOBALS', '__proto__', 'constructor', "'/../'", "'*'", "'\\0'", 'namespace', 'use', 'function', 'class', 'static', 'parent', 'new', 'require', 'return',
];

/** Each takes a file's pieces, a position among them and a number to choose by. */
const SLIPS = {
  drop: (pieces, at, pick) => pieces.toSpliced(at, 1 + (pick % 3)),
  cutOff: (pieces, at) => pieces.slice(0, at),
  insert: (pieces, at, pick) => pieces.toSpliced(at, 0, ODD[pick % ODD.length]),
  replace: (pieces, at, pick) => pieces.toSpliced(at, 1, ODD[pick % ODD.length]),
  swapAlike: (pieces, at, pick) => {
    const alike = pieces.filter((piece) => kindOf(piece) === kindOf(pieces[at] ?? ''));
    return pieces.toSpliced(at, 1, alike[pick % alike.length] ?? '');
  },
  repeat: (pieces, at, pick) => pieces.toSpliced(at, 0, ...pieces.slice(at, at + (pick % 20))),
  borrowLine: (pieces, at, pick) => pieces.toSpliced(pieces.findIndex((piece, index) => index >= at && piece.includes('\n')), 0, `\n${LINES[pick % LINES.length]}`),
};

const kindOf = (piece) => piece.charAt(0).replace(/\w/, 'a');
const number = fc.noBias(fc.nat());
const slip = fc.record({ how: fc.constantFrom(...Object.keys(SLIPS)), file: number, at: number, pick: number });

/** A case's workspace after a few slips. */
export const mangledWorkspace = fc.tuple(number, fc.array(slip, { minLength: 1, maxLength: 6 })).map(([chosen, slips]) => {
  const files = { ...WORKSPACES[chosen % WORKSPACES.length] };
  const names = Object.keys(files);
  for (const { how, file, at, pick } of slips) {
    const name = names[file % names.length];
    const pieces = files[name].match(PIECE) ?? [];
    files[name] = SLIPS[how](pieces, at % (pieces.length + 1), pick).join('');
  }
  return files;
});

/** Asks the engine all that it answers, and gives the findings. A logged failure is thrown. */
export function askEverything(files) {
  const { engine, host } = engineFor(files);
  engine.settingsProblems();
  engine.summary();
  return engine.files().flatMap((file) => {
    const { text } = host.read(file);
    for (const { index } of text.matchAll(/(?<=new |require |include |\$|\/)\w|'/g)) {
      engine.describe(file, index);
      engine.complete(file, index + 1);
    }
    for (const question of ['links', 'graph', 'loadedBy', 'status', 'classmap', 'preview']) engine[question](file);
    engine.explain('App\\User', file);
    return engine.diagnose(file).map((found) => ({ ...found, text, fixes: [...found.fixes(), engine.suppress(found)] }));
  });
}

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { MemoryHost } from '../../server/src/host/memory-host.ts';
import { FUNCTIONS } from '../../server/src/runtime/functions/functions.ts';
import { LOADING_MODELS } from '../../server/src/runtime/functions/loading.ts';
import { parametersOf } from '../../server/src/runtime/functions/parameters.ts';
import { evaluate, withResult } from '../support/evaluate.js';
import { inFolder, writeFiles } from '../support/folders.js';
import { expand, FILES, TABLE } from './function-table.js';

/** They read or change the state of a run, which the cases compare. */
const STATEFUL = [...Object.keys(LOADING_MODELS), 'chdir', 'file_put_contents', 'touch', 'copy', 'rename', 'symlink', 'parse_str', 'phpversion', 'get_called_class'];

/** Few enough snippets for a run to follow every call. */
const BATCH = 150;

/** Prints each snippet's value in the form of `plain`, or null where PHP throws or warns. */
const RUNNER = `<?php
function plain($value) {
    if (is_string($value)) return 'bytes ' . rawurlencode($value);
    if (is_float($value) && !is_finite($value)) return 'not finite';
    if (is_int($value) && abs($value) > 2 ** 53) return "integer $value";
    return is_array($value) ? array_map(fn ($key) => [plain($key), plain($value[$key])], array_keys($value)) : $value;
}
set_error_handler(fn () => throw new Exception(), E_WARNING);
error_reporting(0);
echo json_encode(array_map(function ($code) {
    try { return [plain(eval($code))]; } catch (Throwable) { return null; }
}, json_decode(stream_get_contents(STDIN))));
`;

const VAGUE = Symbol('not known');

function plain(value) {
  if (typeof value === 'string') return `bytes ${[...Buffer.from(value)].map(escapeByte).join('')}`;
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : 'not finite';
  if (value === null || typeof value === 'boolean') return value;
  if (value?.type !== 'array' || !value.isExact) return VAGUE;
  const entries = [...value.entries].map((entry) => entry.map(plain));
  return entries.flat().includes(VAGUE) ? VAGUE : entries;
}

function escapeByte(byte) {
  const letter = String.fromCharCode(byte);
  return /[\w.~-]/.test(letter) ? letter : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}

function inPhp(snippets, root) {
  const input = JSON.stringify(snippets.map((snippet) => withResult(snippet, (result) => `return ${result};`)));
  writeFiles(root, { 'index.php': RUNNER });
  return JSON.parse(execFileSync('php', ['index.php'], { cwd: root, input, encoding: 'utf8' }), (_, value) => (value === 0 ? 0 : value));
}

function inLoadstone(snippets, root) {
  const host = () => new MemoryHost(Object.fromEntries(Object.entries(FILES).map(([file, text]) => [`${root}/${file}`, text])));
  const batches = Array.from({ length: Math.ceil(snippets.length / BATCH) }, (_, index) => snippets.slice(index * BATCH, (index + 1) * BATCH));
  return batches.flatMap((batch) => evaluate(batch, { host: host(), root }));
}

describe('the models of functions and operators', () => {
  const totals = { known: 0, unknown: 0 };
  after(() => console.log(`\n  ${totals.known} results are known, and ${totals.unknown} unknown.`));

  it('are all in the table', () => {
    assert.deepEqual([...FUNCTIONS.keys()].filter((name) => !Object.hasOwn(TABLE, name) && !STATEFUL.includes(name)), []);
  });

  it('name their parameters as PHP does', () => {
    const code = `echo json_encode(array_map(fn ($name) => array_column(
      array_filter((new ReflectionFunction($name))->getParameters(), fn ($one) => !$one->isVariadic()), 'name'), array_slice($argv, 1)));`;
    const names = [...FUNCTIONS.keys()];
    const real = JSON.parse(execFileSync('php', ['-r', code, ...names], { encoding: 'utf8' }));
    // A later PHP may have added parameters.
    assert.deepEqual(names.filter((name, index) => !isDeepStrictEqual(parametersOf(name), real[index].slice(0, parametersOf(name).length || Infinity))), []);
  });

  for (const [name, forms] of Object.entries(TABLE)) {
    it(`give what PHP gives for ${name}, or unknown`, () => inFolder(FILES, (root) => {
      const all = forms.flatMap(expand);
      const rows = inPhp(all, root).flatMap((result, index) => (result ? [{ snippet: all[index], expected: result[0] }] : []));
      assert.ok(rows.length > 0, 'PHP rejects every snippet.');
      const wrong = inLoadstone(rows.map(({ snippet }) => snippet), root).flatMap((value, index) => {
        const { snippet, expected } = rows[index];
        const options = (value?.type === 'choice' ? value.options : [value]).map(plain);
        totals[options.includes(VAGUE) ? 'unknown' : 'known']++;
        const holds = options.some((option) => option === VAGUE || isDeepStrictEqual(option, expected));
        return holds ? [] : [`${snippet} is ${JSON.stringify(expected)}, not ${options.map((option) => JSON.stringify(option)).join(' or ')}`];
      });
      assert.ok(wrong.length === 0, wrong.join('\n'));
    }));
  }
});

// node bare-parser.js FOLDER: parses each .php file outside vendor/ with php-parser alone.
// node bare-parser.js FILE: prints the median milliseconds of one parse.
import fs from 'node:fs';
import path from 'node:path';
import Parser from 'php-parser';
import { median } from './processes.js';

const target = process.argv[2];

function parse(file) {
  const started = performance.now();
  try {
    new Parser({ parser: { suppressErrors: true }, ast: { withPositions: true } }).parseCode(fs.readFileSync(file, 'utf8'), file);
  } catch {
    // It throws on a few broken fixtures, despite `suppressErrors`.
  }
  return performance.now() - started;
}

function parseAll(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== 'vendor') parseAll(path.join(folder, entry.name));
    if (entry.isFile() && entry.name.endsWith('.php')) parse(path.join(folder, entry.name));
  }
}

if (fs.statSync(target).isFile()) console.log(median(Array.from({ length: 21 }, () => parse(target))));
else parseAll(target);

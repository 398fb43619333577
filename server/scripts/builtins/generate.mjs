// Usage: node server/scripts/builtins/generate.mjs [FOLDER FOR DOWNLOADS]
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { tsImport } from 'tsx/esm/api';
import { formatNames, formatParameters } from './format.mjs';
import { parameters } from './parameters.mjs';
import { reflections } from './reflections.mjs';

const { names } = await tsImport('./names.mjs', import.meta.url);

const builds = await reflections(resolve(process.argv[2] ?? join(tmpdir(), 'loadstone-builtins')));
const write = (file, text) => writeFileSync(new URL(`../../src/php/builtins/${file}`, import.meta.url), text);
write('names.json', formatNames(names(builds)));
write('parameters.json', formatParameters(parameters(builds)));

// node build.mjs [--dev] [--outdir FOLDER]
// Installs the dependencies if need be, and bundles the program and the extension. --dev keeps names, for profiling.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const ROOT = path.dirname(fileURLToPath(import.meta.url));
const { values: flags } = parseArgs({ options: { dev: { type: 'boolean' }, outdir: { type: 'string' } } });
const outdir = path.resolve(flags.outdir ?? path.join(ROOT, 'dist'));

const read = (...parts) => fs.readFileSync(path.join(ROOT, ...parts), 'utf8');
const exists = (...parts) => fs.existsSync(path.join(ROOT, ...parts));
const manifestOf = (folder) => JSON.parse(read(folder, 'package.json'));

if (!isInstalled()) install();
const esbuild = await import('esbuild');
const bundles = await Promise.all([
  bundle('server/src/main.ts', 'loadstone.cjs', {
    banner: { js: '#!/usr/bin/env node' },
    plugins: [{ name: 'cli', setup: leaveCliOut }],
    // `require` saves the start of Node's loader for ES modules.
    supported: { 'dynamic-import': false },
  }),
  bundle('server/src/cli.ts', 'cli.cjs'),
  bundle('server/src/server.ts', 'server.cjs'),
  bundle('server/src/worker.ts', 'worker.cjs'),
  bundle('client/src/extension.ts', 'extension.cjs'),
]);
if (bundles.includes(undefined)) process.exit(1);
write('THIRD-PARTY-NOTICES.txt', notices(bundles.flat()));

/** Compares versions, since git and copying both change the times of files. */
function isInstalled() {
  return Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([folder, { optional }]) => folder !== '' && !optional)
    .every(([folder, { version }]) => exists(folder, 'package.json') && manifestOf(folder).version === version);
}

function install() {
  console.error('Installing the dependencies with npm ci.');
  // --ignore-scripts keeps npm from running `prepare`, which is this file. The other flags undo what an outer npm may pass on.
  const command = 'npm ci --ignore-scripts --include=dev --global=false --dry-run=false --prefix=. --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

/** Returns the files that went into the bundle, or undefined once esbuild has printed why it failed. */
async function bundle(entry, name, options = {}) {
  const result = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // The `main` of jsonc-parser is a UMD module, whose imports no bundler can follow.
    mainFields: ['module', 'main'],
    minify: !flags.dev,
    legalComments: 'none',
    define: {
      BUILD_ID: JSON.stringify(buildId()),
      VERSION: JSON.stringify(manifestOf('.').version),
      // One bundle serves every system, so msgpackr must do without its native add-on.
      'process.env.MSGPACKR_NATIVE_ACCELERATION_DISABLED': '"true"',
    },
    external: ['vscode', 'msgpackr-extract'],
    plugins: [{ name: 'names', setup: parseNamesAsJson }],
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  }).catch((error) => {
    if (!error.errors) throw error;
  });
  if (!result) return undefined;
  write(name, result.outputFiles[0].text, options.banner ? 0o755 : 0o644);
  return Object.keys(result.metafile.inputs);
}

function leaveCliOut(build) {
  build.onResolve({ filter: /^\.\/cli\.ts$/ }, () => ({ path: './cli.cjs', external: true }));
}

/** V8 reads JSON many times faster than the same data as code, and PHP's built-in names are an eighth of the bundle. */
function parseNamesAsJson(build) {
  build.onLoad({ filter: /names\.json$/ }, ({ path: file }) => (
    { contents: `export default JSON.parse(${JSON.stringify(JSON.stringify(JSON.parse(fs.readFileSync(file, 'utf8'))))});` }));
}

/** Changes with the server's code and libraries, so that one build never reads the facts that another has cached. */
function buildId() {
  const sources = fs.readdirSync(path.join(ROOT, 'server/src'), { recursive: true })
    .filter((file) => /\.(ts|json)$/.test(file))
    .map((file) => `server/src/${file.replaceAll('\\', '/')}`);
  const hash = createHash('sha256');
  for (const file of [...sources.sort(), 'package-lock.json']) hash.update(`${file}\0${read(file)}\0`);
  return hash.digest('hex').slice(0, 16);
}

function notices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const sections = [...folders].sort().map((folder) => {
    const { name, version, license } = manifestOf(folder);
    const texts = fs.readdirSync(path.join(ROOT, folder)).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
    return [`${name} ${version} (${license})`, ...texts.map((file) => read(folder, file).trim())].join('\n\n');
  });
  return `${['Loadstone bundles the libraries below.', ...new Set(sections)].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}

/** By renaming, so that nothing ever starts a half-written bundle. */
function write(name, text, mode = 0o644) {
  const temporary = path.join(outdir, `.${name}.${process.pid}`);
  fs.mkdirSync(outdir, { recursive: true });
  fs.writeFileSync(temporary, text, { mode });
  fs.renameSync(temporary, path.join(outdir, name));
}

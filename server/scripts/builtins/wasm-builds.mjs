import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RUNNER = fileURLToPath(new URL('run-wasm.mjs', import.meta.url));

/** Releases of @php-wasm/node. Later ones have more extensions, and lack 5.6 to 7.3. */
const RELEASES = {
  '0.1.56': ['5.6', '7.0', '7.1', '7.2', '7.3', '7.4'],
  '3.1.56': ['7.4', '8.0', '8.1', '8.2', '8.3', '8.4', '8.5'],
};

/** PHP compiled to WebAssembly, for every version. Each build runs a script and gives its output. */
export function wasmBuilds(folder) {
  return Object.entries(RELEASES).flatMap(([release, versions]) => versions.map((version) => ({
    name: `wasm-${release}-php-${version}`,
    family: `wasm-${release}`,
    // The builds set globals that break one another, so each gets its own process.
    run: (script) => execFileSync(process.execPath, [RUNNER, install(join(folder, release), release), version, script], {
      encoding: 'utf8',
      maxBuffer: Infinity,
    }),
  })));
}

function install(folder, release) {
  mkdirSync(folder, { recursive: true });
  const manifest = join(folder, 'package.json');
  writeFileSync(manifest, JSON.stringify({ dependencies: { '@php-wasm/node': release } }));
  execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--loglevel=error'], { cwd: folder });
  return manifest;
}

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { debianBuilds } from './debian-builds.mjs';
import { wasmBuilds } from './wasm-builds.mjs';

const SCRIPT = fileURLToPath(new URL('reflect.php', import.meta.url));

/** What reflect.php prints on every build, oldest PHP first. The folder keeps the answers for the next run. */
export async function reflections(folder) {
  mkdirSync(folder, { recursive: true });
  const answers = [];
  for (const build of [...wasmBuilds(join(folder, 'wasm')), ...debianBuilds(join(folder, 'debian'))]) {
    const file = join(folder, `${build.name}.json`);
    if (!existsSync(file)) {
      console.log(`Asking ${build.name}`);
      writeFileSync(file, JSON.stringify(JSON.parse(await build.run(SCRIPT))));
    }
    answers.push({ family: build.family, ...JSON.parse(readFileSync(file, 'utf8')) });
  }
  return answers.sort((a, b) => a.version - b.version);
}

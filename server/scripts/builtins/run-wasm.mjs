import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const [manifest, version, script] = process.argv.slice(2);
const load = createRequire(manifest);
const { NodePHP, loadNodeRuntime } = load('@php-wasm/node');
const options = { extensions: ['intl', 'xdebug'], emscriptenOptions: { processId: 1 } };
const php = loadNodeRuntime
  ? new (load('@php-wasm/universal').PHP)(await loadNodeRuntime(version, options))
  : await NodePHP.load(version);
const { text } = await php.run({ code: readFileSync(script, 'utf8') });
// The runtime keeps the process alive.
process.stdout.write(text, () => process.exit());

// Compares `loadstone classmap` with what an application's own loader does under PHP. It runs the application's code: use a copy.
// usage: node test/oracle/real-loader.js PROGRAM FOLDER BOOTSTRAP
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

// A class that fails to load ends the process, so each is asked for in a fork of its own.
const ASK = `require $argv[1];
foreach (json_decode(stream_get_contents(STDIN)) as $asked) {
    if (pcntl_fork() === 0) {
        try { echo "\\n=>" . json_encode([$asked, (new ReflectionClass($asked))->getFileName()]) . "\\n"; } catch (Throwable $error) {}
        posix_kill(getmypid(), SIGKILL);
    }
    pcntl_wait($status);
}`;
const DECLARATION = /^\s*(?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum)\s+(\w+)/gm;

const [program, folder, bootstrap] = process.argv.slice(2).map((written) => path.resolve(written));
const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 };
const ours = new Map(Object.entries(JSON.parse(execFileSync(process.execPath, [program, 'classmap', '--format', 'json'], options))));
const names = [...new Set([...ours.keys(), ...declaredIn(folder)])];
const { stdout } = spawnSync('php', ['-r', ASK, bootstrap], { ...options, input: JSON.stringify(names) });
const real = new Map(stdout.split('\n').filter((line) => line.startsWith('=>')).map((line) => JSON.parse(line.slice(2)))
  .filter(([, file]) => file !== false).map(([name, file]) => [name, path.relative(folder, file)]));

const groups = { same: [], 'another file': [], 'only PHP': [], 'only Loadstone': [], neither: [] };
for (const name of names) {
  const group = !real.has(name) ? (ours.has(name) ? 'only Loadstone' : 'neither')
    : !ours.has(name) ? 'only PHP' : ours.get(name) === real.get(name) ? 'same' : 'another file';
  groups[group].push(name);
}
console.log(JSON.stringify(groups, null, 2));
process.exitCode = groups['another file'].length > 0 ? 1 : 0;

function declaredIn(root) {
  const entries = fs.readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile() && entry.name.endsWith('.php'));
  return entries.flatMap((entry) => {
    const text = fs.readFileSync(path.join(entry.parentPath, entry.name), 'latin1');
    const namespace = /^(?:<\?php\s+)?namespace\s+([\w\\]+)/m.exec(text)?.[1];
    return [...text.matchAll(DECLARATION)].map(([, name]) => (namespace ? `${namespace}\\${name}` : name));
  });
}

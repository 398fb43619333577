// `npm start` checks this example. `npm start -- PATH` checks yours, and `npm start -- COMMAND …` runs any other command.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMMANDS = ['check', 'fix', 'why', 'classmap', 'graph', 'lsp', 'help', '--help', '--version'];
const FINDINGS = 1;

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));
const loadstone = (args, cwd) =>
  spawnSync(process.execPath, [beside('../../dist/loadstone.cjs'), ...args], { cwd, stdio: 'inherit' }).status ?? 2;

const args = process.argv.slice(2);
if (args.length > 0) {
  // npm starts scripts in the package's folder, and passes the user's own in INIT_CWD.
  process.exitCode = loadstone(COMMANDS.includes(args[0]) ? args : ['check', ...args], process.env.INIT_CWD);
} else {
  console.error('Checking the example in docs/example, which is broken on purpose. To check your project: npm start -- PATH\n');
  const status = loadstone(['check'], beside('.'));
  process.exitCode = status === FINDINGS ? 0 : status;
}

import { EXIT, type Installation } from './context.ts';
import { run } from './run.ts';

/** Sets the exit status and lets the process end by itself, since `process.exit` would cut a large output short. */
export async function runAsProcess(installation: Installation): Promise<void> {
  const { argv, env, stdout, stderr } = process;
  const fail = (message: string): void => {
    process.exitCode = EXIT.failure;
    stderr.write(`loadstone: ${message}\n`);
  };
  // EPIPE is a reader that has seen enough, as in `loadstone check | head`.
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') fail(`The result cannot be written (${error.code ?? error.message}).`);
  });
  stderr.on('error', () => undefined);
  try {
    const status = await run(argv.slice(2), { ...installation, cwd: process.cwd(), env, stdout, stderr });
    process.exitCode ??= status;
  } catch (error) {
    fail(`Internal error: ${error instanceof Error ? error.stack : String(error)}`);
  }
}

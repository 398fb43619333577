import type { Installation } from './cli/context.ts';
import { runAsProcess } from './cli/process.ts';
import { INSTALLATION } from './installation.ts';

export function runCommandLine(serve: Installation['serve']): Promise<void> {
  return runAsProcess({ ...INSTALLATION, serve });
}

import type { Host, ReadProblem } from './host.ts';

export const IN_SHUT_FOLDER: ReadProblem = { problem: 'lies in a folder that cannot be read' };

/** Whether a file that is not seen may be there all the same. */
export function isInShutFolder(host: Host, path: string): boolean {
  const source = host.kind(path) === undefined ? host.read(path) : undefined;
  return source !== undefined && 'problem' in source && source.problem === IN_SHUT_FOLDER.problem;
}

import type { ReadProblem } from './host.ts';

export const SIZE_LIMIT = 16 * 1024 * 1024;
export const TOO_LARGE: ReadProblem = { problem: 'is larger than 16 MB' };

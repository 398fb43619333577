import type { Declaration } from '../../php/facts.ts';
import type { Program } from '../../program/program.ts';
import { codeBefore } from '../../workspace/wording.ts';

/** In characters, from the `@` to the name. */
const CALL_LENGTH = 40;

/** `@define` is a way to say "unless it is defined", and PHP prints nothing. */
export function isSilenced({ workspace }: Program, file: string, { keyword, start }: Declaration): boolean {
  return keyword === 'define' && /@\s*\\?define\s*\(\s*['"]?$/i.test(codeBefore(workspace, { file, start }, CALL_LENGTH));
}

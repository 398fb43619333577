import type { Declaration } from '../../php/facts.ts';
import type { Program } from '../../program/program.ts';
import { loadsOf, type Route } from '../../program/traces.ts';
import { codeBefore } from '../../workspace/wording.ts';

/** In characters, from the `@` to the name. */
const CALL_LENGTH = 40;

/** `@define` is a way to say "unless it is defined", and PHP prints nothing. */
export function isSilenced({ workspace }: Program, file: string, { keyword, start }: Declaration): boolean {
  return keyword === 'define' && /@\s*\\?define\s*\(\s*['"]?$/i.test(codeBefore(workspace, { file, start }, CALL_LENGTH));
}

/** `@include` silences all that the file runs, and so the warning about a constant that is defined again. It must do so in each run. */
export function isBelowSilencedInclude({ workspace, happenings }: Program, { kind }: Declaration, first: Route): boolean {
  const isQuiet = ({ route }: { route: Route }): boolean => loadsOf(route).some(({ at }) =>
    at !== undefined && workspace.isOwn(at.file) && workspace.facts(at.file).includes.some(({ path, silenced }) => silenced && path.start === at.start));
  return kind === 'constant' && isQuiet({ route: first }) && happenings.inEveryRun([{ route: first }]).every(isQuiet);
}

import type { Declaration } from '../../php/facts.ts';
import type { Program } from '../../program/program.ts';
import { codeBefore } from '../../workspace/wording.ts';

/** In characters, from the `@` to the name. */
const CALL_LENGTH = 40;

/** `@define` is a way to say "unless it is defined", and PHP prints nothing. */
export function isSilenced({ workspace }: Program, file: string, { keyword, start }: Declaration): boolean {
  return keyword === 'define' && /@\s*\\?define\s*\(\s*['"]?$/i.test(codeBefore(workspace, { file, start }, CALL_LENGTH));
}

/**
 * `@include` silences all that the file runs, and so the warning about a constant that is defined again. It must do so on every way to the file,
 * which the graph tells also where only some walks have been taken again.
 */
export function isBelowSilencedInclude({ workspace, survey }: Program, file: string, { kind }: Declaration): boolean {
  if (kind !== 'constant') return false;
  const audible = new Set([file]);
  for (const next of audible) {
    const includers = survey.graph.includers(next);
    if (includers.length === 0 || survey.isEntryPoint(next)) return false;
    for (const { file: includer, site } of includers) if (!workspace.facts(includer).includes[site]?.silenced) audible.add(includer);
  }
  return [...audible].some((one) => survey.graph.includers(one).some((site) => !audible.has(site.file)));
}

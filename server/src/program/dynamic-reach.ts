import { basename, dirname } from '../host/paths.ts';
import { shortName } from '../php/names.ts';
import type { Placement } from './placement.ts';
import type { Surveyed } from './surveyed.ts';

/** In characters. */
const NEARBY = 2_000;

/**
 * Which files a partly known include path can really stand for. A library file is out of its reach if the files around it
 * are loaded by name, so that nothing goes through its folder, and no string anywhere could be its name.
 */
export class DynamicReach {
  private readonly known = new Map<string, boolean>();

  constructor(private readonly program: Surveyed, private readonly placement: Placement) {}

  includes(file: string): boolean {
    let reaches = this.known.get(file);
    if (reaches === undefined) this.known.set(file, (reaches = this.program.survey.graph.isHintedAt(file) || !this.liesAmongNamedFiles(file) || this.isMentioned(file)));
    return reaches;
  }

  private liesAmongNamedFiles(file: string): boolean {
    const { workspace, survey } = this.program;
    if (!workspace.isOwn(file) || workspace.facts(file).declarations.length === 0) return false;
    const folder = dirname(file);
    const neighbours = survey.patterns.files(`${folder}/*`).filter((other) => other !== file && dirname(other) === folder && basename(other) !== 'index.php');
    const named = neighbours.filter((other) => survey.graph.includers(other).some((site) => workspace.facts(site.file).includes[site.site]?.tail.endsWith(basename(other))));
    const otherwise = (): number => neighbours.filter((other) => !named.includes(other) && (survey.isStart(other) || this.placement.autoloadedClassIn(other) !== undefined)).length;
    return named.length > 1 && (named.length * 2 > neighbours.length || (named.length + otherwise()) * 2 > neighbours.length);
  }

  /** Outside the includes whose paths are known, where it is no secret what the name leads to. */
  private isMentioned(file: string): boolean {
    const { workspace, survey } = this.program;
    const name = basename(file);
    const stem = name.replace(/^class[-._]|([-._]class)?(\.inc)?\.\w+$/g, '').replace(/[^\w-]/g, '.');
    const inString = new RegExp(`['"/](?:${stem}|${name.replace(/[^\w-]/g, '.')})['"]`, 'g');
    // A bare word is likely to be a file's name only beside a dynamic include, or where a function that has one is called.
    const holders = [...survey.graph.possibleIncluders(file, 'narrow'), ...survey.graph.possibleIncluders(file, 'broad')];
    const helpers = holders.map(({ file: holder, site }) => workspace.facts(holder).functions[workspace.facts(holder).includes[site]?.within ?? 0]?.name ?? '');
    const isCallOfHelper = (before: string): boolean => helpers.some((helper) => helper !== '' && before.includes(`${shortName(helper)}(`));
    const hasNamesake = survey.patterns.files(`*/${name}`).length > 1;
    return workspace.files().some((other) => [...(workspace.text(other) ?? '').matchAll(inString)].some(({ index, input, 0: found }) => {
      const isKnownInclude = workspace.facts(other).includes.some(({ start, end }, site) => start <= index && index < end && survey.graph.destinations(other, site)?.targets.size);
      const isNear = holders.some((holder) => holder.file === other && Math.abs((workspace.facts(other).includes[holder.site]?.start ?? 0) - index) < NEARBY);
      return !isKnownInclude && ((found.includes('.') && !hasNamesake && other !== file) || isNear || isCallOfHelper(input.slice(Math.max(0, index - 200), index)));
    }));
  }
}

import { basename, dirname } from '../host/paths.ts';
import { shortName } from '../php/names.ts';
import { isTestPath } from '../workspace/test-paths.ts';
import type { Mention } from './mentions.ts';
import type { Placement } from './placement.ts';
import type { Surveyed } from './surveyed.ts';

/** In characters. */
const NEARBY = 2_000;
const MANY = 5;

/**
 * Which files a partly known include path can really stand for. A library file is out of its reach if the files around it
 * are included by name or autoloaded, so that nothing goes through its folder, and no string anywhere could be its name.
 */
export class DynamicReach {
  private readonly known = new Map<string, boolean>();

  constructor(private readonly program: Surveyed, private readonly placement: Placement) {}

  includes(file: string): boolean {
    let reaches = this.known.get(file);
    if (reaches === undefined) {
      this.known.set(file, (reaches = this.program.survey.graph.isHintedAt(file) || !this.liesAmongNamedFiles(file) || this.isMentioned(file)));
    }
    return reaches;
  }

  private liesAmongNamedFiles(file: string): boolean {
    const { workspace, survey } = this.program;
    if (!workspace.isOwn(file) || workspace.facts(file).declarations.length === 0) return false;
    const folder = dirname(file);
    const neighbours = survey.patterns.files(`${folder}/*`).filter((other) => other !== file && dirname(other) === folder && basename(other) !== 'index.php');
    const named = neighbours.filter((other) =>
      survey.graph.includers(other).some((site) => workspace.facts(site.file).includes[site.site]?.tail.endsWith(basename(other))));
    const isAutoloaded = (other: string): boolean => this.placement.autoloadedClassIn(other) !== undefined;
    const otherwise = (): number => neighbours.filter((other) => !named.includes(other) && (survey.isStart(other) || isAutoloaded(other))).length;
    if (named.length <= 1) return neighbours.length >= MANY && !isAutoloaded(file) && neighbours.filter(isAutoloaded).length * 4 > neighbours.length * 3;
    return named.length * 2 > neighbours.length || (named.length + otherwise()) * 2 > neighbours.length;
  }

  /** Outside the includes whose paths are known, where it is no secret what the name leads to. */
  private isMentioned(file: string): boolean {
    const { workspace, survey } = this.program;
    const holders = [...survey.graph.possibleIncluders(file, 'narrow'), ...survey.graph.possibleIncluders(file, 'broad')];
    const helpers = holders.map(({ file: holder, site }) => workspace.facts(holder).functions[workspace.facts(holder).includes[site]?.within ?? 0]?.name ?? '');
    const isTest = (one: string): boolean => isTestPath(workspace.relative(one));
    const isLoose = ({ file: other, offset }: Mention): boolean => (isTest(file) || !isTest(other)) && !workspace.facts(other).includes
      .some(({ start, end }, site) => start <= offset && offset < end && survey.graph.destinations(other, site)?.targets.size);
    // A bare word is likely to be a file's name only beside a dynamic include, or where a function that has one is called.
    const leadsToInclude = ({ file: other, offset }: Mention): boolean => {
      if (holders.some((holder) => holder.file === other
        && Math.abs((workspace.facts(other).includes[holder.site]?.start ?? 0) - offset) < NEARBY)) return true;
      const before = workspace.text(other)?.slice(Math.max(0, offset - 200), offset) ?? '';
      return helpers.some((helper) => helper !== '' && before.includes(`${shortName(helper)}(`));
    };
    const byName = survey.mentions.ofName(file).filter(isLoose);
    const hasNamesake = survey.patterns.files(`*/${basename(file)}`).length > 1;
    return (!hasNamesake && byName.some((mention) => mention.file !== file))
      || [...byName, ...survey.mentions.ofStem(file).filter(isLoose)].some(leadsToInclude);
  }
}

import { looksAtValue, usageOf } from '../../runtime/scopes/usage.ts';
import type { Site } from '../../runtime/trace.ts';
import type { Program } from '../program.ts';

/** What goes on after an include. */
interface Sequel {
  file: string;
  /** The variables that its code reads, and has not set since. */
  names: ReadonlySet<string>;
  /** At a top level, it passes the variables on to its own includers. */
  isAtTop: boolean;
}

const known = new WeakMap<Program, LaterReads>();

export function laterReadsOf(program: Program): LaterReads {
  let reads = known.get(program);
  if (!reads) known.set(program, (reads = new LaterReads(program)));
  return reads;
}

/** The variables that a file's includers read after it has run. Thousands of files may have the same includers, through partly known paths. */
class LaterReads {
  private readonly sequels = new WeakMap<Site, Sequel>();
  private last: { file: string; above: readonly Sequel[] } | undefined;

  constructor(private readonly program: Program) {}

  has(file: string, name: string): boolean {
    if (this.last?.file !== file) this.last = { file, above: this.above(file) };
    return this.last.above.some(({ names }) => names.has(name));
  }

  private above(file: string): Sequel[] {
    const { graph } = this.program.survey;
    const files = new Set([file]);
    const seen = new Set<readonly Site[]>();
    const found: Sequel[] = [];
    for (const included of files) {
      for (const sites of [graph.includers(included), ...graph.possibleIncludersByPath(included, 'narrow')]) {
        if (seen.has(sites)) continue;
        const others = sites.filter((site) => site.file !== included).map((site) => this.after(site));
        if (others.length === sites.length) seen.add(sites);
        for (const sequel of others) {
          if (sequel.names.size > 0) found.push(sequel);
          if (sequel.isAtTop) files.add(sequel.file);
        }
      }
    }
    return found;
  }

  private after(where: Site): Sequel {
    let sequel = this.sequels.get(where);
    if (sequel) return sequel;
    const facts = this.program.workspace.facts(where.file);
    const within = facts.includes[where.site]?.within ?? 0;
    const { includes, variables } = usageOf(facts, within);
    const step = includes.find(({ site }) => site === where.site)?.step ?? 0;
    const names = [...variables].flatMap(([name, accesses]) => (
      accesses.some((access) => looksAtValue(access) && access.since < step && (access.step > step || access.loop !== undefined)) ? name : []));
    this.sequels.set(where, (sequel = { file: where.file, names: new Set(names), isAtTop: within === 0 }));
    return sequel;
  }
}

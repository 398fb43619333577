import { basename, dirname } from '../host/paths.ts';
import type { Reference } from '../php/facts.ts';
import { namesTried } from '../php/names.ts';
import { codeBefore } from '../workspace/wording.ts';
import type { Mention } from './mentions.ts';
import { isNamed, isOneOfAKind, neighboursOf, startsComponent } from './neighbours.ts';
import type { Placement } from './placement.ts';
import type { Surveyed } from './surveyed.ts';

/** So many libraries show a habit. */
const MANY = 8;
/** In characters. */
const BEFORE = 20;
/** The end of a text in which a word is a folder: it has a slash on one side, or is appended to something. */
const FOLDER_PATH = /\/$|(\/|\.\s*['"])[\w.-]+['"]$/;

/** How a project comes by its libraries: the files whose classes or functions other files use by name. */
export class Libraries {
  private libraries: ReadonlySet<string> | undefined;
  private namedCount: number | undefined;

  constructor(private readonly program: Surveyed, private readonly placement: Placement) {}

  /**
   * The project includes its libraries by name, and this is the only one in its folder that nothing is seen to load. The files that a dynamic
   * include picks from, such as pages, steps and plugins, are no libraries; where it does fetch libraries, it fetches more than one.
   */
  isOnlyStray(file: string): boolean {
    const { program } = this;
    const { workspace, survey } = program;
    if (!workspace.isOwn(file) || workspace.facts(file).declarations.length === 0 || this.placement.autoloadedClassIn(file) !== undefined) return false;
    // A loader that cannot be worked out may make the path of any class from its name.
    const isLeftToLoader = workspace.facts(file).declarations.some(({ kind, name }) => kind === 'class'
      && survey.loaders.of(file).some((loader) => loader.find(name).unknown !== undefined));
    if (isLeftToLoader || survey.graph.isAimedAt(file) || isOneOfAKind(program, file) || startsComponent(program, file)) return false;
    const libraries = (this.libraries ??= this.find());
    const isStray = (other: string): boolean => libraries.has(other) && survey.graph.includers(other).length === 0
      && !survey.isEntryPoint(other) && this.placement.autoloadedClassIn(other) === undefined;
    this.namedCount ??= [...libraries].filter((library) => isNamed(program, library)).length;
    const neighbours = neighboursOf(program, file);
    return this.namedCount >= MANY && isStray(file) && !neighbours.some(isStray) && !this.mayBeListed(file, neighbours);
  }

  /** Code names the folder and none of the files in it, so it may include whatever it finds there. */
  mayBeListed(file: string, neighbours: readonly string[]): boolean {
    const { program } = this;
    const { workspace, survey } = program;
    const { length } = `'${basename(dirname(file))}'`;
    const isPath = ({ file: other, offset }: Mention): boolean => !workspace.isTest(other)
      && FOLDER_PATH.test(codeBefore(workspace, { file: other, start: offset + length }, BEFORE + length));
    return !neighbours.some((other) => isNamed(program, other)) && survey.mentions.ofFolder(file).some(isPath);
  }

  get wasAsked(): boolean {
    return this.libraries !== undefined;
  }

  private find(): Set<string> {
    const { workspace } = this.program;
    const libraries = new Set<string>();
    for (const user of workspace.files().filter((file) => !workspace.isTest(file))) {
      for (const reference of workspace.facts(user).references) {
        if (!makesLibrary(reference)) continue;
        for (const name of namesTried(reference)) {
          const declared = workspace.declarationsOf(reference.kind, name);
          if (declared.length === 1 && declared[0] && declared[0].file !== user) libraries.add(declared[0].file);
        }
      }
    }
    return libraries;
  }
}

export function makesLibrary({ kind, name, guards }: Reference): boolean {
  return kind !== 'constant' && !guards?.includes(name.toLowerCase());
}

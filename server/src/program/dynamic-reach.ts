import { basename } from '../host/paths.ts';
import { isCallOf } from '../php/name-scope.ts';
import { shortName } from '../php/names.ts';
import type { Site } from '../runtime/trace.ts';
import { codeAfter, codeBefore } from '../workspace/wording.ts';
import { Libraries } from './libraries.ts';
import type { Mention } from './mentions.ts';
import { liesAmongNamedFiles, neighboursOf } from './neighbours.ts';
import type { Placement } from './placement.ts';
import type { Surveyed } from './surveyed.ts';

/** In characters. */
const NEARBY = 2_000;
const SAME_STATEMENT = 200;
/** The end of a string that makes a file's name of a word, as in `$name . '.php'`, `"{$name}.inc.php"` and `'%s.php'`. */
const EXTENSION = /(?<![=!]=\s*)(['"}]|\$\w+|%s)(\.\w+)*\.(php|inc|phtml)['"]/;
/** Such a file is switched on by a setting, even if others beside it are included by name. */
const PLUGIN = /(^|[/_-])(plugins|extensions|add-?ons)\/([^/]+|[^/]+\/(conf|config|settings)\.php)$/i;
/** As `shop/shop.module`: a system of modules finds such a file by its extension, whatever it does with those beside it. */
const MODULE = /(?:^|\/)([^/]+)\/\1\.(?!php|inc|phtml)\w+$/;
const DECORATION = /class[-._]?['"{$%]|(['"}]|\$\w+|%s)[-._]class\b/i;
/** An open call that looks at a file and does not run it. */
const READING = /(?<!(?:new|->|::)\s*)\b(file_get_contents|file|fopen|readfile|filemtime|filesize|md5_file|sha1_file|file_exists|is_file|is_readable|unlink)\s*\((?:[^();=]|\([^();=]*\))*$/i;
/** The rest of a string under which an element is looked up. A key that is assigned may come out of a loop again. */
const LOOKUP = /^.[\w.-]+['"]\s*\]\s*[,)]/;
const BEFORE_ARGUMENTS = /(?<=\w)\s+(?=\()/g;
const OPEN_INDEX = /[\w\]]\s*\[\s*(['"][^'"]*)?$/;

/**
 * Which files a partly known include path can really stand for. A library file is out of its reach if the files around it
 * are included by name or autoloaded, so that nothing goes through its folder, and no string anywhere could be its name.
 */
export class DynamicReach {
  private readonly known = new Map<string, boolean>();
  readonly libraries: Libraries;

  constructor(private readonly program: Surveyed, private readonly placement: Placement) {
    this.libraries = new Libraries(program, placement);
  }

  includes(file: string): boolean {
    let reaches = this.known.get(file);
    if (reaches === undefined) {
      const path = this.program.workspace.relative(file);
      reaches = this.program.survey.graph.isHintedAt(file) || PLUGIN.test(path) || MODULE.test(path)
        || !(liesAmongNamedFiles(this.program, this.placement, file) || this.libraries.isOnlyStray(file))
        || this.isMentioned(file) || this.isUnserialized(file) || this.isAloneInListedFolder(file);
      this.known.set(file, reaches);
    }
    return reaches;
  }

  /** Some string could be the file's name on its way to a dynamic include. */
  isMentioned(file: string): boolean {
    const { workspace, survey } = this.program;
    const holders = this.holdersOf(file);
    const isLoose = (mention: Mention): boolean => (workspace.isTest(file) || !workspace.isTest(mention.file)) && !this.isSpent(mention);
    const byName = survey.mentions.ofName(file).filter(isLoose);
    const hasNamesake = survey.patterns.files(`*/${basename(file)}`).length > 1;
    if (!hasNamesake && byName.some((mention) => mention.file !== file)) return true;
    if (byName.some((mention) => this.servedBy(mention, holders).length > 0)) return true;
    if (!hasNamesake && survey.mentions.ofRoute(file).some((mention) => mention.file !== file && isLoose(mention))) return true;
    if (survey.mentions.ofDottedPath(file).some((mention) => isLoose(mention) && this.servedBy(mention, holders).length > 0)) return true;
    if (survey.mentions.ofAnyStem(file).some((mention) => this.isArgumentOfPath(mention, holders) && isLoose(mention))) return true;
    return survey.mentions.ofStem(file).some((mention) => {
      const serving = this.servedBy(mention, holders);
      return serving.length > 0 && isLoose(mention) && this.mayBeDecorated(file, mention, serving)
        && (EXTENSION.test(this.around(mention, SAME_STATEMENT)) || serving.some((holder) => this.addsExtension(holder, file)));
    });
  }

  /** As the one file that a plugin adds to a folder which the application lists in each plugin. */
  private isAloneInListedFolder(file: string): boolean {
    return neighboursOf(this.program, file).length === 0 && this.libraries.mayBeListed(file, []);
  }

  /** As in `require $app->classFile('cart')`, where the call adds the rest. */
  private isArgumentOfPath(mention: Mention, holders: readonly Site[]): boolean {
    return holders.some(({ file, site }) => {
      const include = file === mention.file ? this.program.workspace.facts(file).includes[site] : undefined;
      const path = include?.tail === '' ? include.assignment?.value ?? include.path : undefined;
      return path !== undefined && path.start <= mention.offset && mention.offset < path.end;
    });
  }

  /** `unserialize` hands its callback the name of any class that it meets in the data. */
  private isUnserialized(file: string): boolean {
    const { workspace } = this.program;
    return workspace.facts(file).declarations.some(({ kind }) => kind === 'class')
      && this.holdersOf(file).some(({ file: holder, site }) => workspace.facts(holder).includes[site]?.within !== 0 && this.setsCallback(holder));
  }

  private setsCallback(file: string): boolean {
    const { workspace } = this.program;
    return workspace.facts(file).references.some((reference) => isCallOf(reference, 'ini_set'))
      && workspace.matches(file, /unserialize_callback_func/);
  }

  private holdersOf(file: string): Site[] {
    const { graph } = this.program.survey;
    return [...graph.possibleIncluders(file, 'narrow'), ...graph.possibleIncluders(file, 'broad')];
  }

  /** It is no secret where the name goes: into an include whose path is known, to a function that only reads the file, or into a look-up. */
  private isSpent(mention: Mention): boolean {
    const { workspace, survey } = this.program;
    const { file, offset } = mention;
    return workspace.facts(file).includes.some((include, site) => {
      const { start, end } = include.assignment ?? include;
      const found = start <= offset && offset < end ? survey.graph.destinations(file, site) : undefined;
      return found !== undefined && (found.targets.size > 0 || found.patterns.size + found.possible.size === 0);
    }) || READING.test(this.before(mention))
      || (OPEN_INDEX.test(this.before(mention)) && LOOKUP.test(codeAfter(workspace, { file, end: offset }, SAME_STATEMENT)));
  }

  /** A word is likely to be a file's name only beside a dynamic include, or where a function that has one is called. */
  private servedBy(mention: Mention, holders: readonly Site[]): Site[] {
    const { workspace } = this.program;
    const before = this.before(mention).replace(BEFORE_ARGUMENTS, '');
    return holders.filter(({ file, site }) => {
      const { includes, functions } = workspace.facts(file);
      const { start = 0, within = 0 } = includes[site] ?? {};
      const helper = functions[within]?.name ?? '';
      return (file === mention.file && Math.abs(workspace.distance(file, start, mention.offset)) < NEARBY)
        || (helper !== '' && before.includes(`${shortName(helper)}(`));
    });
  }

  /** The word `cart` leads to class-cart.php only where code adds the rest. */
  private mayBeDecorated(target: string, mention: Mention, holders: readonly Site[]): boolean {
    const places = holders.map(({ file, site }) => ({ file, offset: this.program.workspace.facts(file).includes[site]?.start ?? 0 }));
    return !/^class[-._]|[-._]class\./.test(basename(target)) || [mention, ...places].some((place) => DECORATION.test(this.around(place, NEARBY)));
  }

  private addsExtension({ file, site }: Site, target: string): boolean {
    const { workspace, survey } = this.program;
    const { patterns = [], possible = [] } = survey.graph.destinations(file, site) ?? {};
    return [...patterns, ...possible].some((pattern) => basename(pattern).includes('.') && survey.patterns.files(pattern).includes(target))
      || EXTENSION.test(this.around({ file, offset: workspace.facts(file).includes[site]?.start ?? 0 }, NEARBY));
  }

  private before({ file, offset }: Mention): string {
    return codeBefore(this.program.workspace, { file, start: offset }, SAME_STATEMENT);
  }

  private around({ file, offset }: Mention, distance: number): string {
    return this.program.workspace.text(file)?.slice(Math.max(0, offset - distance), offset + distance) ?? '';
  }
}

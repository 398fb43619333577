import { basename, dirname, isWithin } from '../../host/paths.ts';
import type { Level } from './layout.ts';
import type { Unsettled } from './plain-includes.ts';
import { constantAt } from './skim.ts';
import type { Sources } from './sources.ts';
import { stemOf } from './suspects.ts';
import type { Sign } from './text-signs.ts';

/** In characters: how far before an include its path is likely to be made. */
const NEARBY = 400;
const CLASS_IN_STRING = /\b(?:class|interface|trait|enum) +\w*[$%{'"]/i;
const LITERAL_ALIAS = /\s*\([^,;]{0,400},\s*(?:'[^']*'|"[^"$]*"|[\w\\]+::class)\s*[,)]/y;
const ENDS_REQUEST = /[^;]{0,400}\b(?:die|exit|return)\b/iy;

/** What the signs in one file come to. It takes the file's tokens only where the text leaves that open. */
export class FileSigns {
  private readonly text: string;
  private readonly signs: readonly Sign[];
  private readonly unsettled: readonly Unsettled[];

  constructor(private readonly sources: Sources, private readonly file: string) {
    ({ text: this.text, signs: this.signs } = sources.skim.signed.get(file) ?? { text: '', signs: [] });
    this.unsettled = sources.includes.unsettled.get(file) ?? [];
  }

  /** It loads, defines or sets up anything at all, or tells of a host. */
  mayLoad(): boolean {
    return this.signs.some((sign) => (sign.word === 'defined' ? this.goesOn(sign, ENDS_REQUEST) : sign.word === 'plugin name:' || this.isCode(sign)));
  }

  hasUnsettled(): boolean {
    return this.unsettled.some((sign) => this.isCode(sign));
  }

  /** The includes that may be unreadable, and then excuse all that loads along with the file. */
  doubtful(): Unsettled[] {
    return this.unsettled.filter((sign) => this.levelOf(sign) === 'top');
  }

  /** Where it registers a loader, changes where one looks, starts a package, or declares a name that its text may not spell. */
  settingUp(): Sign[] {
    return [...this.signs.filter((sign) => this.setsUp(sign)), ...this.doubtful().filter(({ isPlain }) => isPlain)];
  }

  /** Where it tells of a host, or may include Composer's autoloader or a file that the search has not seen. */
  ofOutsiders(): Sign[] {
    return [
      ...this.unsettled.filter((sign) => this.leadsOutside(sign) && this.isCode(sign)),
      ...this.signs.filter((sign) => sign.word === 'plugin name:' || (this.isLostGuard(sign) && this.levelOf(sign) === 'top')),
    ];
  }

  /** The includes that are not plain, and whose wording points at one of the files. */
  leadingTo(targets: readonly string[]): Sign[] {
    return this.unsettled.filter((sign) => {
      const near = this.around(sign);
      const name = /\/([\w.-]+)['"][\s)]*$/.exec(near)?.[1];
      const mayLead = (target: string): boolean => (name !== undefined ? name === basename(target)
        : near.includes(stemOf(target)) || near.includes(basename(dirname(target))) || (isWithin(dirname(this.file), target) && /__(DIR|FILE)__/.test(near)));
      return targets.some((target) => target !== this.file && mayLead(target)) && this.isCode(sign);
    });
  }

  private setsUp(sign: Sign): boolean {
    switch (sign.word) {
      case 'include': case 'define': case 'defined': case 'plugin name:': case 'autoloader': case 'aliasloader': return false;
      case 'class_alias': return !this.goesOn(sign, LITERAL_ALIAS) && this.isCode(sign);
      case 'chdir': return this.levelOf(sign) === 'top';
      case 'eval': return this.levelOf(sign) === 'top' || (this.isCode(sign) && CLASS_IN_STRING.test(this.around(sign)));
      default: return this.isCode(sign);
    }
  }

  private leadsOutside(sign: Unsettled): boolean {
    const near = this.around(sign);
    const extension = /\.(\w+)['"][\s)]*$/.exec(near)?.[1];
    return sign.isPlain || near.includes('autoload.php')
      || (extension !== undefined && !this.sources.whole.projectOf(this.file).settings.fileExtensions.includes(extension));
  }

  /** It may be a guard against direct access, on a constant that only a host defines. */
  private isLostGuard(sign: Sign): boolean {
    const { skim, whole } = this.sources;
    const constant = sign.word === 'defined' ? constantAt(this.text, sign) : undefined;
    return constant !== undefined && skim.definitionsOf(constant).every(({ file }) => whole.isTest(file)) && this.goesOn(sign, ENDS_REQUEST);
  }

  /** The text before a sign, up to the end of its statement. */
  private around({ start, end }: Sign): string {
    return this.text.slice(Math.max(0, start - NEARBY), end) + this.text.slice(end, end + NEARBY).replace(/(;|\?>)[^]*/, '');
  }

  private goesOn({ end }: Sign, sticky: RegExp): boolean {
    sticky.lastIndex = end;
    return sticky.test(this.text);
  }

  private isCode(sign: Sign): boolean {
    return this.levelOf(sign) !== 'none';
  }

  private levelOf(sign: Sign): Level {
    return this.sources.code.layoutOf(this.file).levelOf(sign);
  }
}

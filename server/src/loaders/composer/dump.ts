import { type Host, textOrNothing } from '../../host/host.ts';
import { dirname, join, normalize } from '../../host/paths.ts';

/** One path of a generated file: under a prefix, a class name, a file identifier or no key. */
export interface Dumped {
  key: string;
  path: string;
}

export type DumpedKind = 'psr-4' | 'psr-0' | 'files' | 'include-path';

const FILES: Record<DumpedKind, string> = {
  'psr-4': 'autoload_psr4.php', 'psr-0': 'autoload_namespaces.php', 'files': 'autoload_files.php', 'include-path': 'include_paths.php',
};
const STRING = String.raw`'((?:[^'\\\n]|\\.)*)'`;
/** A key, or a path with the variable that it starts from. `'phar://' .` matches as neither. */
const PIECE = new RegExp(String.raw`(?:\$(vendorDir|baseDir) \. )?${STRING}( =>| \.)?`, 'g');

/** What `composer dump-autoload` last wrote. Its files have a fixed shape, and each is read when it is first needed. */
export class Dump {
  readonly authoritative: boolean;
  readonly useIncludePath: boolean;
  readonly prepend: boolean;
  /** The folder of the composer.json that it was made from. */
  readonly baseDir: string;
  private readonly lists = new Map<DumpedKind, Dumped[]>();
  private classes?: Map<string, string>;

  private constructor(private readonly host: Host, private readonly vendorDir: string, header: string) {
    const bootstrap = this.text('autoload_real.php');
    this.authoritative = bootstrap.includes('->setClassMapAuthoritative(true)');
    this.useIncludePath = bootstrap.includes('->setUseIncludePath(true)');
    this.prepend = !bootstrap.includes('->register(false)');
    this.baseDir = baseDirOf(header, host.realPath(vendorDir) ?? vendorDir);
  }

  /** Undefined when there is none, or none in Composer's own shape. */
  static in(host: Host, vendorDir: string): Dump | undefined {
    const source = host.read(join(vendorDir, 'composer', FILES['psr-0']));
    const isWhole = 'text' in source && /^\$baseDir = [^]*^return array\([^]*^\);/m.test(source.text);
    return isWhole && host.kind(join(vendorDir, 'autoload.php')) === 'file' ? new Dump(host, vendorDir, source.text) : undefined;
  }

  list(kind: DumpedKind): readonly Dumped[] {
    let list = this.lists.get(kind);
    if (!list) this.lists.set(kind, (list = this.read(FILES[kind])));
    return list;
  }

  classMap(): ReadonlyMap<string, string> {
    return (this.classes ??= new Map(this.read('autoload_classmap.php').map(({ key, path }) => [key, path])));
  }

  private read(name: string): Dumped[] {
    const text = this.text(name);
    const vendorDir = this.host.realPath(this.vendorDir) ?? this.vendorDir;
    const found: Dumped[] = [];
    let key = '';
    for (const [, variable, literal = '', follower] of text.slice(text.indexOf('return array(')).matchAll(PIECE)) {
      const value = literal.includes('\\') ? literal.replace(/\\([\\'])/g, '$1') : literal;
      const start = variable === 'baseDir' ? this.baseDir : vendorDir;
      if (follower === ' =>') key = value;
      else if (!follower) found.push({ key, path: variable ? join(start, value) : normalize(value) });
    }
    return found;
  }

  private text(name: string): string {
    const source = this.host.read(join(this.vendorDir, 'composer', name));
    return textOrNothing(source);
  }
}

/** Evaluates `$baseDir = dirname(dirname($vendorDir)).'/app';` */
function baseDirOf(header: string, vendorDir: string): string {
  const expression = /^\$baseDir = (.*);/m.exec(header)?.[1] ?? '';
  const literal = new RegExp(STRING).exec(expression)?.[1] ?? '';
  if (!expression.includes('$vendorDir')) return normalize(literal);
  return join(expression.split('dirname(').slice(1).reduce(dirname, vendorDir), literal);
}

import { child, extension, relative } from '../../host/paths.ts';
import { shortName } from '../../php/names.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stemFor } from '../psr.ts';
import { isPsr, type AutoloadRule, type PsrRule } from './autoload-rule.ts';
import type { Mapped } from './class-map.ts';
import { SCANNED_EXTENSIONS, type ClassScanner } from './class-scanner.ts';

/** What `dump-autoload -o` adds to the class map: each class that stands where a PSR rule expects it. */
export class Optimized {
  /** By descending prefix; for one prefix, PSR-4 first. */
  readonly rules: readonly PsrRule[];

  constructor(private readonly workspace: Workspace, private readonly scanner: ClassScanner, rules: readonly AutoloadRule[]) {
    this.rules = rules.filter(isPsr).sort((a, b) => descending(a.prefix, b.prefix) || descending(a.kind, b.kind));
  }

  /** Without scanning any folder. */
  find(name: string): Mapped | undefined {
    for (const rule of this.rules) {
      const stem = conformingStem(rule, name);
      if (stem === undefined) continue;
      for (const path of SCANNED_EXTENSIONS.map((ending) => child(rule.path, `${stem}.${ending}`))) {
        const file = this.workspace.host.kind(path) === 'file' ? this.workspace.host.realPath(path) : undefined;
        const isScanned = file !== undefined && !this.scanner.isExcluded(path) && !this.scanner.isExcluded(file);
        if (isScanned && this.scanner.classesIn(file).includes(name)) return { name, file, rule };
      }
    }
    return undefined;
  }

  /** A file that a `classmap` rule or an earlier PSR rule has taken is not looked at again. */
  *all(isClassmapped: (file: string) => boolean, vendorDir: string): Generator<Mapped> {
    const taken = new Set<string>();
    for (const rule of this.rules) {
      for (const { path, realPath: file } of this.scanner.filesOf(rule, vendorDir)) {
        if (taken.has(file) || isClassmapped(file)) continue;
        const stem = relative(rule.path, path).slice(0, -extension(path).length - 1);
        for (const name of this.scanner.classesIn(file)) {
          if (conformingStem(rule, name) !== stem) continue;
          taken.add(file);
          yield { name, file, rule };
        }
      }
    }
  }
}

/** Composer compares the paths as text, so the `A//B` of `A__B` matches no file. */
function conformingStem({ kind, prefix }: PsrRule, name: string): string | undefined {
  return !name.startsWith(prefix) || (kind === 'psr-0' && /^_|__/.test(shortName(name))) ? undefined : stemFor(kind, prefix, name);
}

function descending(a: string, b: string): number {
  return a === b ? 0 : a < b ? 1 : -1;
}

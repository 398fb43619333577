import { ancestors, isWithin } from '../../host/paths.ts';
import { lowerCase } from '../../php/names.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { placesOf, type AutoloadRule } from './autoload-rule.ts';
import type { ClassScanner } from './class-scanner.ts';

export interface Mapped {
  name: string;
  /** A real path. */
  file: string;
  /** Absent where only the dump tells of the class. */
  rule?: AutoloadRule;
}

/** The classes of the `classmap` rules. Own code is scanned; a package is taken from the dump where that covers it. */
export class ClassMap {
  /** By lower-case name, in the order of precedence. */
  private readonly scanned = new Map<string, Mapped[]>();
  private readonly namesByFile = new Map<string, string>();
  private readonly scannedPlaces: string[] = [];
  /** By real path, the rules whose classes the dump supplies. */
  private readonly trusted = new Map<string, AutoloadRule>();
  private dumpedByLowerCase?: Map<string, string>;

  /** `dumped` is empty to have everything scanned. `tellsAll`: the dump's entries for own code come from these rules. */
  constructor(
    private readonly workspace: Workspace,
    private readonly scanner: ClassScanner,
    rules: readonly AutoloadRule[],
    private readonly dumped: ReadonlyMap<string, string>,
    private readonly tellsAll: boolean,
  ) {
    let covered: ReadonlySet<string> | undefined;
    for (const rule of rules) {
      if (rule.kind !== 'classmap') continue;
      const places = placesOf(workspace.host, rule);
      const isTrusted = rule.package !== undefined && !rule.source && workspace.isPackageFile(rule.package.folder)
        && (covered ??= foldersOf(dumped.values())).has(rule.package.folder);
      if (isTrusted) for (const place of places) this.trusted.set(place, rule);
      else this.scan(rule, places);
    }
  }

  /** Every file that declares exactly this name, the one that is mapped first. */
  filesFor(name: string): Mapped[] {
    const scanned = (this.scanned.get(lowerCase(name)) ?? []).filter((mapped) => mapped.name === name);
    const dumped = this.fromDump(name);
    if (!dumped || scanned.some(({ file }) => file === dumped.file)) return scanned;
    const own = scanned.filter(({ rule }) => !rule?.package);
    return [...own, dumped, ...scanned.slice(own.length)];
  }

  /** Within one rule the order of the file system decides, and the dump shows how it did. */
  find(name: string): Mapped | undefined {
    const [first, ...others] = this.filesFor(name);
    const dumped = others.length > 0 ? this.workspace.host.realPath(this.dumped.get(name) ?? '/') : undefined;
    return others.find(({ file, rule }) => rule === first?.rule && file === dumped) ?? first;
  }

  /** A class whose name differs from this one in letter case only. */
  findInOtherCase(name: string): Mapped | undefined {
    this.dumpedByLowerCase ??= new Map([...this.dumped.keys()].map((dumped) => [lowerCase(dumped), dumped]));
    const other = this.scanned.get(lowerCase(name))?.[0]?.name ?? this.dumpedByLowerCase.get(lowerCase(name));
    return other === undefined || other === name ? undefined : this.find(other);
  }

  /** What was scanned, in the order of precedence for each name. */
  scannedClasses(): Mapped[] {
    return [...this.scanned.values()].flat();
  }

  hasFile(file: string): boolean {
    return this.namesByFile.has(file) || (this.trustedRuleFor(file) !== undefined && !this.scanner.isExcluded(file));
  }

  /** Whether it still holds now that this file was written. */
  survives(file: string): boolean {
    const names = this.namesByFile.get(file);
    if (names !== undefined) return names === this.scanner.classesIn(file).join();
    return this.scanner.isExcluded(file) || !this.scannedPlaces.some((place) => isWithin(place, file));
  }

  private scan(rule: AutoloadRule, places: readonly string[]): void {
    this.scannedPlaces.push(...places);
    for (const { realPath: file } of this.scanner.filesOf(rule)) {
      if (this.namesByFile.has(file)) continue;
      const names = this.scanner.classesIn(file);
      this.namesByFile.set(file, names.join());
      for (const name of names) this.scanned.set(lowerCase(name), [...this.scanned.get(lowerCase(name)) ?? [], { name, file, rule }]);
    }
  }

  private fromDump(name: string): Mapped | undefined {
    const path = this.dumped.get(name);
    const file = path === undefined ? undefined : this.workspace.host.realPath(path);
    if (file === undefined || (this.tellsAll && (!this.workspace.isPackageFile(file) || this.scanner.isExcluded(file)))) return undefined;
    return { name, file, rule: this.trustedRuleFor(file) };
  }

  private trustedRuleFor(file: string): AutoloadRule | undefined {
    for (const place of ancestors(file)) if (this.trusted.has(place)) return this.trusted.get(place);
    return undefined;
  }
}

/** The files, and every folder above them. */
function foldersOf(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) {
    for (const place of ancestors(file)) {
      if (folders.has(place)) break;
      folders.add(place);
    }
  }
  return folders;
}

import { append } from '../../host/lists.ts';
import { basename, dirname, isAbsolute, normalize, resolve } from '../../host/paths.ts';
import { readNamedFiles } from '../../php/named-files.ts';
import { Patterns } from '../../program/patterns.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { plainValues } from './plain-path.ts';
import type { Skim } from './skim.ts';
import type { Sign } from './text-signs.ts';

/** An include that only a run can judge. */
export interface Unsettled extends Sign {
  /** Its path is plain, and leads into a package or the like, or depends on the include path. */
  isPlain: boolean;
}

export interface Place {
  file: string;
  start: number;
}

/** In characters: how far from an include the name of its file is likely to stand. */
const NEARBY = 200;

/** The includes that lead to an own file in every run, as their text shows. They are nearly all, and none of them can excuse a name. */
export class PlainIncludes {
  readonly unsettled = new Map<string, Unsettled[]>();
  private readonly targets = new Map<string, string[]>();
  private readonly includers = new Map<string, Place[]>();
  private readonly constants = new Map<string, readonly string[] | undefined>();
  private readonly listed: ReadonlySet<string>;
  private readonly patterns: Patterns;

  constructor(private readonly workspace: Workspace, private readonly skim: Skim) {
    this.listed = new Set(workspace.files());
    this.patterns = new Patterns(workspace);
    for (const [file, { text, signs }] of skim.signed) for (const sign of signs) if (sign.word === 'include') this.add(file, text, sign);
  }

  targetsOf(file: string): readonly string[] {
    return this.targets.get(file) ?? [];
  }

  includersOf(file: string): readonly string[] {
    return this.includers.get(file)?.map((site) => site.file) ?? [];
  }

  /** The files, and all that lead to them. */
  above(files: Iterable<string>): Set<string> {
    return closure(files, (file) => this.includersOf(file));
  }

  /** Those of them that nothing includes, the nearest first. */
  firstsAbove(file: string): string[] {
    return [...this.above([file])].filter((one) => !this.includers.has(one));
  }

  below(files: Iterable<string>): Set<string> {
    return closure(files, (file) => this.targetsOf(file));
  }

  /** The files that the text around this one's unsettled includes names, each with such an include. */
  namedIn(file: string): { target: string; start: number }[] {
    const text = this.skim.signed.get(file)?.text ?? '';
    return (this.unsettled.get(file) ?? []).flatMap(({ start }) => readNamedFiles(text.slice(Math.max(0, start - NEARBY), start + NEARBY))
      .flatMap(({ name }) => (name.startsWith('.') ? [] : this.patterns.files(`*/${name}`))).map((target) => ({ target, start })));
  }

  /** Whether the file may have an include of any kind. */
  hasAny(file: string): boolean {
    return this.targets.has(file) || this.unsettled.has(file);
  }

  /** The includes on a shortest way from one file down to another, if there is one. */
  way(from: string, to: string): Place[] {
    const ways = new Map<string, Place[]>([[to, []]]);
    for (const [file, rest] of ways) {
      if (file === from) return rest;
      for (const site of this.includers.get(file) ?? []) if (!ways.has(site.file)) ways.set(site.file, [site, ...rest]);
    }
    return [];
  }

  /** Undefined unless the workspace defines it, and only ever with a plain value. */
  valuesOf(constant: string): readonly string[] | undefined {
    if (this.constants.has(constant)) return this.constants.get(constant);
    const { skim, workspace } = this;
    this.constants.set(constant, undefined);
    const all = skim.definitionsOf(constant).map(({ file, value }) => this.evaluate(file, skim.signed.get(file)?.text ?? '', value));
    const isPlain = all.length > 0 && all.every((values) => values !== undefined) && !workspace.projects().some(({ settings }) => settings.constants.has(constant));
    if (isPlain) this.constants.set(constant, [...new Set(all.flat())]);
    return this.constants.get(constant);
  }

  private evaluate(file: string, text: string, offset: number): readonly string[] | undefined {
    return plainValues(text, offset, file, (constant) => this.valuesOf(constant));
  }

  private add(file: string, text: string, sign: Sign): void {
    const { host } = this.workspace;
    const paths = this.evaluate(file, text, sign.end) ?? [];
    const lost = paths.filter((path) => !this.listed.has(resolve(dirname(file), path)) || this.climbsLink(file, path));
    if (paths.length === 0 || lost.length > 0) {
      append(this.unsettled, file, { ...sign, isPlain: lost.some((path) => !isAbsolute(path) || host.kind(normalize(path)) === 'file') });
    }
    for (const path of paths) {
      // The include path and the working directory may lead to a namesake first.
      const found = isAbsolute(path) ? [normalize(path)] : basename(path).includes('*') ? [] : this.patterns.files(`*/${normalize(path).replace(/^(\.\.\/)+/, '')}`);
      for (const target of found.filter((one) => this.listed.has(one))) {
        append(this.targets, file, target);
        append(this.includers, target, { file, start: sign.start });
      }
    }
  }

  /** `..` after a symbolic link leads to the parent of the link's target. */
  private climbsLink(file: string, path: string): boolean {
    const folders = [...path.matchAll(/\/\.\.\//g)].map(({ index }) => resolve(dirname(file), path.slice(0, index)));
    return folders.some((folder) => this.workspace.host.realPath(folder) !== folder);
  }
}

function closure(start: Iterable<string>, next: (file: string) => readonly string[]): Set<string> {
  const found = new Set(start);
  for (const file of found) for (const other of next(file)) found.add(other);
  return found;
}

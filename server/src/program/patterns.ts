import { append } from '../host/lists.ts';
import { basename } from '../host/paths.ts';
import { startingWith } from '../php/bisect.ts';
import type { Workspace } from '../workspace/workspace.ts';

const namesakes = new WeakMap<readonly string[], Map<string, string[]>>();

/** Partly known include paths, with `*` for any text, against the workspace's files. */
export class Patterns {
  private readonly matched = new Map<string, readonly string[]>();
  private readonly broad = new Map<string, boolean>();

  constructor(private readonly workspace: Workspace) {}

  files(pattern: string): readonly string[] {
    let files = this.matched.get(pattern);
    if (!files) {
      const real = this.throughLinks(pattern);
      this.matched.set(pattern, (files = this.candidatesFor(real).filter(matcherOf(real))));
    }
    return files;
  }

  /** It names no folder below a project's root and no part of a file name, so it tells nothing about what it loads. */
  isBroad(pattern: string): boolean {
    let isBroad = this.broad.get(pattern);
    if (isBroad === undefined) this.broad.set(pattern, (isBroad = this.tellsNothing(pattern)));
    return isBroad;
  }

  private tellsNothing(pattern: string): boolean {
    // An unknown part may stand before the root's own path.
    if (pattern.startsWith('*/') && this.workspace.contains(pattern.slice(1).split('*', 1).join().replace(/\/$/, ''))) return this.isBroad(pattern.slice(1));
    const [head = '', ...rest] = pattern.split('*');
    const folder = head.replace(/\/$/, '');
    const isAtRoot = !this.workspace.contains(folder) || this.workspace.projectOf(folder).root === folder || this.workspace.roots.includes(folder);
    return isAtRoot && rest.every((part) => /^[/._-]*(php|inc|phtml)?$/.test(part));
  }

  /** By the file's name if the pattern spells it out, else by the pattern's beginning. */
  private candidatesFor(pattern: string): readonly string[] {
    const files = this.workspace.files();
    if (!pattern.startsWith('*') || basename(pattern).includes('*')) return startingWith(files, pattern.split('*', 1).join());
    let byName = namesakes.get(files);
    if (!byName) {
      namesakes.set(files, (byName = new Map<string, string[]>()));
      for (const file of files) append(byName, basename(file), file);
    }
    return byName.get(basename(pattern)) ?? [];
  }

  private throughLinks(pattern: string): string {
    const cut = pattern.lastIndexOf('/', pattern.indexOf('*'));
    const real = cut > 0 ? this.workspace.host.realPath(pattern.slice(0, cut)) : undefined;
    return real === undefined ? pattern : real + pattern.slice(cut);
  }
}

export function matches(pattern: string, file: string): boolean {
  return pattern === '*' || matcherOf(pattern)(file);
}

/** As in `glob`, a star stays within one name. */
export function endsAs(file: string, end: string): boolean {
  const names = file.split('/').reverse();
  return end.split('/').reverse().every((step, index) => index < names.length && matches(step, names[index] ?? ''));
}

function matcherOf(pattern: string): (file: string) => boolean {
  const [head = '', ...middle] = pattern.split('*');
  const tail = middle.pop();
  if (tail === undefined) return (file) => file === pattern;
  return (file) => {
    let position = head.length;
    // The middle rules out more files than the ends, which are mostly a root and `.php`.
    for (const part of middle) {
      position = file.indexOf(part, position);
      if (position < 0) return false;
      position += part.length;
    }
    return position <= file.length - tail.length && file.endsWith(tail) && file.startsWith(head);
  };
}

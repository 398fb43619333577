import { append } from '../../host/lists.ts';
import type { FileFacts } from '../../php/facts.ts';
import { emptyFacts } from '../../php/empty-facts.ts';
import { shortKey } from '../../php/names.ts';
import { readFacts } from '../../php/read-facts.ts';
import { tokenize } from '../../php/tokens/tokenize.ts';
import type { Abridged } from '../../workspace/excerpt.ts';
import type { Subjects, Workspace } from '../../workspace/workspace.ts';
import { type Body, TextLayout } from './layout.ts';
import type { Skim } from './skim.ts';

/** Through so many functions a path is followed from the include or the loader that uses it. */
export const DEPTH = 3;
/** A call that no walk can follow. */
const UNKNOWN_BODY = 'return $f();';
const EMPTY = emptyFacts();

/**
 * The workspace's code, less what has no say. A file is empty until something of it is kept, and then it has its top level and the
 * kept functions, at their own offsets. So a walk through a whole bootstrap parses and runs little of it.
 */
export class Abridgement implements Abridged {
  private readonly layouts = new Map<string, TextLayout>();
  /** By file and by where it starts, how far the calls of each kept body are followed. */
  private readonly kept = new Map<string, Map<number, number>>();
  private readonly wanted = new Map<string, number>();
  /** By name, the functions and methods in the files that are not empty. */
  private readonly bodies = new Map<string, { file: string; body: Body }[]>();
  private readonly parsed = new Map<string, FileFacts>();
  private readonly unabridged = new Set<string>();
  private readonly fragments = new Set<string>();
  private readonly own: ReadonlySet<string>;

  constructor(private readonly whole: Workspace, private readonly skim: Skim, readonly subjects?: Subjects) {
    this.own = new Set(whole.files());
  }

  layoutOf(file: string): TextLayout {
    const layout = this.layouts.get(file) ?? new TextLayout(tokenize(this.skim.textOf(file), this.whole.projectOf(file).settings));
    this.layouts.set(file, layout);
    return layout;
  }

  /** Its top level runs. */
  keepFile(file: string): Map<number, number> {
    let kept = this.kept.get(file);
    if (kept) return kept;
    this.kept.set(file, (kept = new Map()));
    for (const body of this.layoutOf(file).bodies) {
      append(this.bodies, body.name, { file, body });
      const depth = body.name === '' ? 1 : this.wanted.get(body.name);
      if (depth !== undefined) this.keepBody(file, body, depth);
    }
    return kept;
  }

  /** The function that stands at the offset, if any. */
  keepAt(file: string, offset: number, depth: number): void {
    const body = this.layoutOf(file).bodyAt(offset);
    if (body) this.keepBody(file, body, depth);
    else this.keepFile(file);
  }

  keepBody(file: string, body: Body, depth: number): void {
    const kept = this.keepFile(file);
    if ((kept.get(body.start) ?? 0) >= depth) return;
    if (!kept.has(body.start)) this.parsed.delete(file);
    kept.set(body.start, depth);
    if (depth > 1) for (const name of this.layoutOf(file).namesIn(body)) this.want(name, depth - 1);
  }

  keepWhole(file: string): void {
    this.unabridged.add(file);
  }

  /** Other files include it, so no walk is to take it for all that has run. */
  markFragment(file: string): void {
    this.fragments.add(file);
    this.parsed.delete(file);
  }

  /** Whatever has this name, in any namespace or class. */
  want(name: string, depth = DEPTH): void {
    const key = shortKey(name);
    if ((this.wanted.get(key) ?? 0) >= depth) return;
    this.wanted.set(key, depth);
    for (const { file, body } of [...this.bodies.get(key) ?? []]) this.keepBody(file, body, depth);
    for (const { file, value } of this.skim.definitionsOf(key)) this.keepAt(file, value, depth);
    for (const file of this.skim.declarersOf(key)) this.keepFile(file);
  }

  factsOf(file: string): FileFacts | undefined {
    if (this.unabridged.has(file) || !this.own.has(file)) return undefined;
    const kept = this.kept.get(file);
    if (!kept) return EMPTY;
    const facts = this.parsed.get(file) ?? this.parse(file, kept);
    this.parsed.set(file, facts);
    return facts;
  }

  declarers(name: string): readonly string[] {
    return this.wanted.has(shortKey(name)) ? this.skim.declarersOf(name) : [];
  }

  /** Once the walks are over. The tokens take more memory than all else. */
  dropTexts(): void {
    this.layouts.clear();
    this.skim.signed.clear();
  }

  private parse(file: string, kept: ReadonlyMap<number, number>): FileFacts {
    const { text, bodies } = this.layoutOf(file);
    let [abridged, position] = ['', 0];
    for (const { start, end } of bodies.filter((body) => !kept.has(body.start) && body.end - body.start >= UNKNOWN_BODY.length)) {
      abridged += text.slice(position, start) + UNKNOWN_BODY + filler(end - start - UNKNOWN_BODY.length);
      position = end;
    }
    const facts = readFacts(abridged + text.slice(position), this.whole.projectOf(file).settings);
    if (this.fragments.has(file)) facts.signs.accessGuard ??= '*';
    return facts;
  }
}

/** A comment is passed over faster than spaces. */
function filler(length: number): string {
  return length < '/**/'.length ? ' '.repeat(length) : `${'/*'.padEnd(length - 2)}*/`;
}

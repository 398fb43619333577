import { append } from '../host/lists.ts';
import { basename, dirname } from '../host/paths.ts';
import type { FileFacts } from '../php/facts.ts';
import { isPhpName } from '../php/named-files.ts';
import { shortName } from '../php/names.ts';
import { anyOf } from '../workspace/readings.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A string that ends in a file's name, with or without its decorations. */
export interface Mention {
  file: string;
  offset: number;
}

const LAST_WORD = /['"/]([\w.-]+\/?)(?=['"]|(?<=\.php):[A-Za-z])/g;
/** No word starts so, which keeps the ends of dotted paths apart from whole words. */
const DOTTED = '*';

/** Where code names the workspace's files and classes. It goes through every file, once, at the first question. */
export class Mentions {
  private byName: Map<string, Mention[]> | undefined;
  /** There are too many for an object each, so these are pairs of numbers: an index into `files`, and an offset. */
  private byWord: Map<string, number[]> | undefined;
  private files: readonly string[] = [];
  private byShortName: Map<string, string[]> | undefined;
  /** The files whose text `byWord` may have seen in an older state. */
  private readonly edited = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  noteEdit(file: string, before: FileFacts): void {
    this.edited.add(file);
    this.byName = undefined;
    if (this.byShortName && classesUsedIn(before) !== classesUsedIn(this.workspace.facts(file))) this.byShortName = undefined;
  }

  /** As `class-cart.inc.php`. */
  ofName(file: string): readonly Mention[] {
    const name = basename(file);
    return isPhpName(name) ? (this.byName ??= this.gatherNames()).get(name) ?? [] : this.ofWord(name);
  }

  /** As `ofName`, and also before a handler's name, as in `cart.php:CartApi`. */
  ofRoute(file: string): readonly Mention[] {
    return this.ofWord(basename(file));
  }

  /** As `cart`. */
  ofStem(file: string): readonly Mention[] {
    return this.ofWord(stemOf(file));
  }

  /** As `cart`, and as `class.cart` for class.cart.php. */
  ofAnyStem(file: string): readonly Mention[] {
    return [...new Set([stemOf(file), withoutExtension(file)])].flatMap((word) => this.ofWord(word));
  }

  /** As `shop.lib.cart` for lib/cart.php, where dots stand for slashes. */
  ofDottedPath(file: string): readonly Mention[] {
    return this.ofWord(dottedPathOf(file));
  }

  /** As `helpers` and `helpers/`, for a file in that folder. */
  ofFolder(file: string): readonly Mention[] {
    return folderWordsOf(file).flatMap((word) => this.ofWord(word));
  }

  /** The full names under which code uses a class of this short name. */
  classesNamed(short: string): readonly string[] {
    if (!this.byShortName) {
      const { workspace } = this;
      const used = new Set<string>();
      for (const file of workspace.files()) for (const { kind, name } of workspace.facts(file).references) if (kind === 'class') used.add(name);
      this.byShortName = new Map();
      for (const name of used) append(this.byShortName, shortName(name), name);
    }
    return this.byShortName.get(short) ?? [];
  }

  private ofWord(word: string): Mention[] {
    const pairs = (this.byWord ??= this.gather()).get(word) ?? [];
    const mentions = Array.from({ length: pairs.length / 2 }, (_, index) =>
      ({ file: this.files[pairs[index * 2] ?? 0] ?? '', offset: pairs[index * 2 + 1] ?? 0 })).filter(({ file }) => !this.edited.has(file));
    for (const file of this.edited) {
      for (const { 1: found, index: offset } of (this.workspace.skim(file) ?? '').matchAll(LAST_WORD)) if (found === word || dottedEndOf(found ?? '') === word) mentions.push({ file, offset });
    }
    this.workspace.noteSearch(new RegExp(`${word.startsWith(DOTTED) ? `['"/.]${anyOf([word.slice(1)])}` : `['"/]${anyOf([word])}`}['":]`), mentions.map(({ file }) => file));
    return mentions;
  }

  private gatherNames(): Map<string, Mention[]> {
    const byName = new Map<string, Mention[]>();
    for (const file of this.workspace.files()) for (const { name, offset } of this.workspace.facts(file).namedFiles) append(byName, name, { file, offset });
    return byName;
  }

  /** Other words are too many for the facts, so this reads every file again. */
  private gather(): Map<string, number[]> {
    const files = (this.files = this.workspace.files());
    const wordsOf = (file: string): string[] => [basename(file), stemOf(file), withoutExtension(file), dottedPathOf(file), ...folderWordsOf(file)];
    const words = new Map<string, number[]>(files.flatMap(wordsOf).map((word) => [word, []]));
    for (const [position, file] of files.entries()) {
      const text = this.workspace.skim(file) ?? '';
      for (let match = LAST_WORD.exec(text); match; match = LAST_WORD.exec(text)) {
        const word = match[1] ?? '';
        words.get(word)?.push(position, match.index);
        if (word.includes('.')) words.get(dottedEndOf(word))?.push(position, match.index);
      }
    }
    for (const [word, pairs] of words) if (pairs.length === 0) words.delete(word);
    return words;
  }
}

function classesUsedIn({ references }: FileFacts): string {
  return [...new Set(references.flatMap(({ kind, name }) => (kind === 'class' ? name : [])))].join();
}

function dottedPathOf(file: string): string {
  return `${DOTTED}${basename(dirname(file))}.${stemOf(file)}`;
}

/** The last two parts. */
function dottedEndOf(word: string): string {
  return DOTTED + word.slice(word.lastIndexOf('.', word.lastIndexOf('.') - 1) + 1);
}

function folderWordsOf(file: string): string[] {
  const name = basename(dirname(file));
  return [name, `${name}/`];
}

function withoutExtension(file: string): string {
  return basename(file).replace(/\.\w+$/, '');
}

function stemOf(file: string): string {
  return basename(file).replace(/^class[-._]|([-._]class)?(\.inc)?\.\w+$/g, '');
}

import { setImmediate } from 'node:timers/promises';
import { shortName } from '../../php/names.ts';
import { ownString } from '../../php/own-string.ts';
import { append } from '../../program/include-graph.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** A word that may load something, or set something up. It may also stand in a comment or a string. */
export interface Sign {
  /** In lower case, and `include` for all four. */
  word: string;
  start: number;
  end: number;
}

const SIGNS = new RegExp([
  String.raw`(?:include|require)(?:_once)?\b(?=\s*(?:[^\w\s]|[\w\\]+\s*[^\w\s]))`, String.raw`(?:eval|defined?|class_alias|chdir)(?=\s*\()`,
  String.raw`spl_autoload|__autoload|include_path|Plugin Name:|(?:add|set)Psr4|addClassMap|autoloader\b|AliasLoader`,
].join('|'), 'gi');
/** The word is a part of a name, or a member. */
const IN_NAME = /(?:[\w$]|->|::)$/;
/** These count there too. */
const ENDING = /^(?:include_path|autoloader|aliasloader|addpsr4|setpsr4|addclassmap)$/;
/** The start of a line in a comment. With no quote and no end of a comment in it, it cannot be code that goes on with an include. */
const PROSE = /^[ \t]*(?:\/\/|\/\*|\* +[a-z@])(?:[^'"`;?*\r]|\*(?!\/))*$/i;
const LONGEST_PROSE = 200;
/** A few that are none do no harm. A method without a modifier is one of them. */
const DECLARATIONS = new RegExp([
  String.raw`(?:class|interface|trait|enum)\s+([^\s{:;()$]+)\s*(?:[{:/#]|extends|implements)`,
  String.raw`function(?<!(?:ic|vate|ected) function)[\s&]+([^\s(;$]+)\s*\(`,
  String.raw`const(?<=(?:\n|<\?php )const)\s+(\w+)`,
].join('|'), 'gi');
const DEFINED_NAME = /\s*\(\s*['"]([\w\\]+)['"]\s*[,)]/y;
const SLICE_MS = 8;

/** What a search of all own files' text tells, many times faster than their tokens would. */
export class Skim {
  /** The files that have a sign. */
  readonly signed = new Map<string, { text: string; signs: readonly Sign[] }>();
  readonly anyName: RegExp;
  readonly unreadable: string[] = [];
  /** The files that may have a class, a function or a `const`. */
  readonly libraries = new Set<string>();
  /** By a name's key, each `define` of it and where its value starts. */
  private readonly definitions = new Map<string, { file: string; value: number }[]>();
  private readonly declaring = new Map<string, string[]>();
  private readonly mentioning: { word: RegExp; name: string; files: string[] }[];

  private constructor(private readonly workspace: Workspace, names: readonly string[]) {
    this.anyName = new RegExp(names.map(wordOf).join('|'), 'i');
    this.mentioning = names.map((name) => ({ name, word: new RegExp(`(?<![a-z0-9])${wordOf(name)}(?![a-z0-9])`, 'i'), files: [] }));
  }

  /** @param names those that `mentionsOf` is to know */
  static async of(workspace: Workspace, names: readonly string[]): Promise<Skim> {
    const skim = new Skim(workspace, names);
    let sliceEnd = 0;
    for (const file of workspace.files()) {
      if (performance.now() > sliceEnd) {
        await setImmediate();
        sliceEnd = performance.now() + SLICE_MS;
      }
      const text = workspace.text(file);
      if (text === undefined) skim.unreadable.push(file);
      else skim.search(file, text);
    }
    return skim;
  }

  textOf(file: string): string {
    return this.signed.get(file)?.text ?? this.workspace.text(file) ?? '';
  }

  /** The files that have the short name in their text or their path. */
  mentionsOf(name: string): readonly string[] {
    return this.mentioning.find((one) => one.name === name)?.files ?? [];
  }

  /** The files that may declare a class, a function or a constant of this short name. */
  declarersOf(name: string): readonly string[] {
    return this.declaring.get(keyOf(name)) ?? [];
  }

  definitionsOf(constant: string): readonly { file: string; value: number }[] {
    return this.definitions.get(keyOf(constant)) ?? [];
  }

  private search(file: string, text: string): void {
    const isNamed = this.anyName.test(text) || this.anyName.test(file);
    for (const { word, files } of isNamed ? this.mentioning : []) if (word.test(text) || word.test(file)) files.push(file);
    for (let match = DECLARATIONS.exec(text); match; match = DECLARATIONS.exec(text)) {
      this.declare(file, match[1] ?? match[2] ?? match[3] ?? '');
      this.libraries.add(file);
    }
    const signs = signsIn(text);
    if (signs.length > 0) this.signed.set(file, { text, signs });
    for (const sign of signs) {
      const name = sign.word === 'define' ? constantAt(text, sign) : undefined;
      if (name !== undefined) append(this.definitions, this.declare(file, name), { file, value: DEFINED_NAME.lastIndex });
    }
  }

  private declare(file: string, name: string): string {
    const key = ownString(keyOf(name));
    if (this.declaring.get(key)?.at(-1) !== file) append(this.declaring, key, file);
    return key;
  }
}

/** The literal name that a `define` or `defined` is given. */
export function constantAt(text: string, { end }: Sign): string | undefined {
  DEFINED_NAME.lastIndex = end;
  return DEFINED_NAME.exec(text)?.[1];
}

export function keyOf(name: string): string {
  return shortName(name).toLowerCase();
}

/** A regular expression for the short name. */
export function wordOf(name: string): string {
  return shortName(name).replace(/\W/g, '.');
}

function signsIn(text: string): Sign[] {
  const signs: Sign[] = [];
  for (let match = SIGNS.exec(text); match; match = SIGNS.exec(text)) {
    const { index: start } = match;
    const word = match[0].toLowerCase().replace(/^(?:include|require)(?:_once)?$/, 'include');
    const before = text.slice(Math.max(0, start - LONGEST_PROSE), start);
    if (IN_NAME.test(before.slice(-2)) && !ENDING.test(word)) continue;
    const lineStart = before.lastIndexOf('\n') + 1;
    if (word === 'plugin name:' || lineStart === 0 || !PROSE.test(before.slice(lineStart))) signs.push({ word, start, end: SIGNS.lastIndex });
  }
  return signs;
}

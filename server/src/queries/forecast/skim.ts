import { append } from '../../host/lists.ts';
import { inSlices } from '../../host/slices.ts';
import { shortKey, shortName } from '../../php/names.ts';
import { ownString } from '../../php/own-string.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { HeadStart } from './head-start.ts';
import { searchText, type Sign, type TextSigns } from './text-signs.ts';

const DEFINED_NAME = /\s*\(\s*(?:constant_name\s*:\s*)?['"]([\w\\]+)['"]\s*[,)]/y;
const ALIAS = /\s*\([^,;]{0,400},\s*['"]?([\w\\]+)/y;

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
  private readonly aliasing = new Map<string, string[]>();
  private readonly mentioning: { word: RegExp; name: string; files: string[] }[];

  private constructor(private readonly workspace: Workspace, names: readonly string[]) {
    this.anyName = new RegExp(names.map(wordOf).join('|'), 'i');
    this.mentioning = names.map((name) => ({ name, word: new RegExp(`(?<![a-z0-9])${wordOf(name)}(?![a-z0-9])`, 'i'), files: [] }));
  }

  /** @param names those that `mentionsOf` is to know */
  static async of(workspace: Workspace, names: readonly string[], headStart?: HeadStart): Promise<Skim> {
    const skim = new Skim(workspace, names);
    const searched = new Map<string, TextSigns | undefined>();
    const naming = new Set<string>();
    const searchHere = (files: Iterable<string>): Promise<unknown> => inSlices(files, (file) => {
      const text = workspace.text(file);
      searched.set(file, text === undefined ? undefined : searchText(text));
      if (text !== undefined && skim.anyName.test(text)) naming.add(file);
    });
    headStart?.give(workspace.files());
    await searchHere(headStart?.unclaimed() ?? []);
    const ahead = await headStart?.finish(skim.anyName);
    for (const file of ahead?.naming ?? []) naming.add(file);
    await searchHere(workspace.files().filter((file) => !searched.has(file) && !ahead?.searched.has(file)));
    for (const file of workspace.files()) skim.add(file, ahead?.searched.get(file) ?? searched.get(file), naming.has(file));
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
    return this.declaring.get(shortKey(name)) ?? [];
  }

  /** The files that may declare a name, or an alias, whose key passes the test. */
  declarersLike(test: (key: string) => boolean): string[] {
    return [...this.declaring, ...this.aliasing].flatMap(([key, files]) => (test(key) ? files : []));
  }

  definitionsOf(constant: string): readonly { file: string; value: number }[] {
    return this.definitions.get(shortKey(constant)) ?? [];
  }

  private add(file: string, found: TextSigns | undefined, isNaming: boolean): void {
    if (!found) return void this.unreadable.push(file);
    const { declared, signed } = found;
    if (isNaming || this.anyName.test(file)) {
      const text = signed?.text ?? this.textOf(file);
      for (const { word, files } of this.mentioning) if (word.test(text) || word.test(file)) files.push(file);
    }
    if (declared !== '') this.libraries.add(file);
    for (const name of declared === '' ? [] : declared.split(' ')) this.declare(file, name);
    if (!signed) return;
    this.signed.set(file, signed);
    for (const sign of signed.signs) {
      const name = sign.word === 'define' ? constantAt(signed.text, sign) : undefined;
      if (name !== undefined) append(this.definitions, this.declare(file, name), { file, value: DEFINED_NAME.lastIndex });
      const alias = sign.word === 'class_alias' ? aliasAt(signed.text, sign) : undefined;
      if (alias !== undefined) append(this.aliasing, ownString(shortKey(alias)), file);
    }
  }

  private declare(file: string, name: string): string {
    const key = ownString(shortKey(name));
    if (this.declaring.get(key)?.at(-1) !== file) append(this.declaring, key, file);
    return key;
  }
}

/** The literal name that a `define` or `defined` is given. */
export function constantAt(text: string, { end }: Sign): string | undefined {
  DEFINED_NAME.lastIndex = end;
  return DEFINED_NAME.exec(text)?.[1];
}

function aliasAt(text: string, { end }: Sign): string | undefined {
  ALIAS.lastIndex = end;
  return ALIAS.exec(text)?.[1];
}

/** A regular expression for the short name. */
export function wordOf(name: string): string {
  return shortName(name).replace(/\W/g, '.');
}

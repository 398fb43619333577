import { Excerpt } from '../../workspace/excerpt.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { Abridgement } from './abridgement.ts';
import { Contexts } from './contexts.ts';
import { FileSigns } from './file-signs.ts';
import { Inputs } from './inputs.ts';
import { type Place, PlainIncludes } from './plain-includes.ts';
import type { Skim } from './skim.ts';
import type { Sources } from './sources.ts';
import { stemOf } from './suspects.ts';

/** With a larger share of the files, an excerpt would only put off the answer for the whole. */
const LARGEST_SHARE = 1 / 8;
const FEW_FILES = 30;

export interface Question {
  /** The open files. */
  files: readonly string[];
  /** The files that mention a name in doubt. */
  mentioning: readonly string[];
  /** What tests load counts too. */
  withTests: boolean;
  /** A file that cannot be read may excuse a name. */
  heedsGaps: boolean;
}

/** Picks the files that have a say on some names. Each way gives undefined if they are too many. */
export class Selection implements Sources {
  readonly includes: PlainIncludes;
  readonly code: Abridgement;

  constructor(readonly whole: Workspace, readonly skim: Skim, private readonly question: Question) {
    this.includes = new PlainIncludes(whole, skim);
    this.code = new Abridgement(whole, skim, new Map(question.files.map((file) => [file, this.includes.firstsAbove(file).filter((first) => first !== file)])));
  }

  /** All that can load anything. */
  wide(): Excerpt | undefined {
    const { files, mentioning } = this.question;
    const loading = this.signed().filter((file) => this.signsOf(file).mayLoad());
    return this.excerpt(new Set([...files, ...mentioning, ...this.skim.unreadable, ...loading]));
  }

  /**
   * The loaders, and the includes at a top level that are not plain, with the code that feeds them. An include in a function excuses
   * only its own file and those that include that, so there is no such excerpt for a file that leads to one.
   */
  narrow(): Excerpt | undefined {
    const { whole, skim, includes, code, question: { files, mentioning, heedsGaps } } = this;
    if (heedsGaps && [...includes.below(files)].some((file) => this.signsOf(file).hasUnsettled())) return undefined;
    const listed = new Set([...files, ...mentioning, ...skim.unreadable]);
    for (const file of listed) code.keepWhole(file);
    const inputs: Inputs[] = [];
    for (const file of this.signed()) {
      const own = this.inputsOf(file);
      if (own && !this.isFew(listed.add(file).size)) return undefined;
      if (own) inputs.push(own);
    }
    const contexts = new Contexts(this);
    // One way to a file that has no guard is enough to show that it is not guarded.
    for (const { file, start } of this.dynamicWaysTo(files)) {
      code.keepAt(file, start, 1);
      contexts.addScriptOf(file);
    }
    for (const file of files) contexts.addScriptOf(file);
    contexts.addFor(inputs, this.signed().filter((file) => includes.hasAny(file) && (heedsGaps || !skim.libraries.has(file))));
    for (const file of contexts.scripts) listed.add(file);
    for (const file of mentioning) if (!files.includes(file)) for (const { name } of whole.facts(file).references) code.want(name, 1);
    for (const { signs, includes: sites } of [...listed].map((file) => code.factsOf(file) ?? whole.facts(file))) {
      for (const guard of [signs.accessGuard ?? [], ...sites.map(({ guards = [] }) => guards)].flat()) code.want(guard.replace(/^\w+:/, ''), 1);
    }
    return this.excerpt(listed, code);
  }

  /** All the runs that may come to one of the files. */
  runsOf(files: readonly string[]): Excerpt | undefined {
    const naming = [...this.skim.signed].filter(([, { text }]) => files.some((file) => text.includes(stemOf(file))));
    return this.excerpt(this.includes.above([...files, ...naming.map(([file]) => file)]));
  }

  /** Undefined if the file has no say. */
  private inputsOf(file: string): Inputs | undefined {
    const signs = this.signsOf(file);
    const [doubtful, settingUp, others] = [signs.doubtful(), signs.settingUp(), signs.ofOutsiders()];
    if (doubtful.length + settingUp.length + others.length === 0) return undefined;
    if (this.includes.includersOf(file).length > 0) this.code.markFragment(file);
    for (const { start } of others) this.code.keepAt(file, start, 1);
    const inputs = new Inputs(this, file);
    if (doubtful.length > 0) inputs.addIncludes(doubtful);
    if (settingUp.length > 0) inputs.addSetUp(settingUp);
    return inputs;
  }

  /** The dynamic includes that may be all that leads to an open file, and so may guard it. */
  private dynamicWaysTo(files: readonly string[]): Place[] {
    const firsts = files.flatMap((file) => {
      const found = this.includes.firstsAbove(file);
      return found.some((one) => one !== file && !this.skim.libraries.has(one)) ? [] : found;
    });
    return [...this.includes.unsettled.keys()].flatMap((file) => this.signsOf(file).leadingTo(firsts).map(({ start }) => ({ file, start })));
  }

  private signed(): string[] {
    return [...this.skim.signed.keys()].filter((file) => this.question.withTests || !this.whole.isTest(file));
  }

  private signsOf(file: string): FileSigns {
    return new FileSigns(this, file);
  }

  private isFew(count: number): boolean {
    return count <= Math.max(FEW_FILES, this.whole.files().length * LARGEST_SHARE);
  }

  private excerpt(listed: ReadonlySet<string>, code?: Abridgement): Excerpt | undefined {
    return this.isFew(listed.size) ? new Excerpt(this.whole, listed, code) : undefined;
  }
}

import { setImmediate } from 'node:timers/promises';
import type { FileFacts, Outline } from '../php/facts.ts';
import type { Project } from './project.ts';
import { Workspace } from './workspace.ts';

/** An include, or a call that declares or registers something. It may stand in a comment, which the scanner then finds out. */
const MAY_LOAD = /\b(?:(?:include|require)(?:_once)?\b\s*(?:[^\w\s]|[\w\\]+\s*[^\w\s])|eval\s*\(|define\s*\(|class_alias|spl_autoload|set_include_path|chdir)/gi;
/** The start of a line in a comment. With no quote and no end of a comment in it, it cannot be code that goes on with an include. */
const PROSE = /^[ \t]*(?:\/\/|\/\*|\* +[a-z@])(?:[^'"`;?*\r]|\*(?!\/))*$/i;
const LONGEST_PROSE = 200;
/** What tells of a host or sets a loader up without loading anything itself. */
const MAY_SET_UP = /\bdefined\s*\([^;]*\b(?:die|exit|return)\b|__autoload|Plugin Name:|(?:add|set)Psr4|addClassMap|autoloader\b|AliasLoader/i;
/** With a larger share of the files, an excerpt would only put off the answer for the whole. */
const LARGEST_SHARE = 1 / 8;
const FEW_FILES = 30;
const SLICE_MS = 8;

/** A workspace that lists only some of its files. The others are still there for a loader or an include to find. */
export class Excerpt extends Workspace {
  private constructor(private readonly whole: Workspace, private readonly chosen: readonly string[]) {
    super({ host: whole.host, roots: whole.roots });
  }

  /**
   * The given files, those that mention one of the words, and all that can load anything. Undefined if that is too many.
   * @param withTests what tests load counts too
   */
  static async of(whole: Workspace, given: readonly string[], words: readonly string[], withTests: boolean): Promise<Excerpt | undefined> {
    const mention = new RegExp(`(?<![a-z0-9])(?:${words.map((word) => word.replace(/\W/g, '.')).join('|')})(?![a-z0-9])`, 'i');
    const all = whole.files();
    const chosen: string[] = [];
    let sliceEnd = 0;
    for (const file of all) {
      if (performance.now() > sliceEnd) {
        await setImmediate();
        sliceEnd = performance.now() + SLICE_MS;
      }
      const text = given.includes(file) ? undefined : whole.text(file);
      const mayLoad = (code: string): boolean => (withTests || !whole.isTest(file))
        && (MAY_SET_UP.test(code) || (looksLikeLoading(code) && whole.outline(file).loads));
      if (text === undefined || mention.test(text) || mayLoad(text)) chosen.push(file);
      if (chosen.length > Math.max(FEW_FILES, all.length * LARGEST_SHARE)) return undefined;
    }
    return new Excerpt(whole, chosen);
  }

  override files(): readonly string[] {
    return this.chosen;
  }

  override facts(file: string): FileFacts {
    return this.whole.facts(file);
  }

  override outline(file: string): Outline {
    return this.whole.outline(file);
  }

  override projects(): readonly Project[] {
    return this.whole.projects();
  }

  override projectOf(path: string): Project {
    return this.whole.projectOf(path);
  }
}

function looksLikeLoading(code: string): boolean {
  for (const { index } of code.matchAll(MAY_LOAD)) {
    const lineStart = code.lastIndexOf('\n', index) + 1;
    if (index - lineStart > LONGEST_PROSE || !PROSE.test(code.slice(lineStart, index))) return true;
  }
  return false;
}

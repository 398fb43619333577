import { dirname } from '../../host/paths.ts';
import type { Inputs } from './inputs.ts';
import { wordOf } from './skim.ts';
import type { Sources } from './sources.ts';

/** After a variable. */
const ASSIGNMENT = String.raw`\b(?=(?:['"]\s*\])?\s*(?:(?:\[|->)[^;=]{0,200}|[.+?]{0,2})=(?![=>]))`;

/** Finds the scripts that have to run for a file's includes and loaders to be what they are in the whole workspace. Most files need none. */
export class Contexts {
  readonly scripts = new Set<string>();

  constructor(private readonly sources: Sources) {}

  /**
   * Adds a script for each file that can set one of the inputs in a run with their own file.
   * @param strangers the files that may set up a class that they do not include
   */
  addFor(all: readonly Inputs[], strangers: readonly string[]): void {
    const { includes, skim, code } = this.sources;
    for (const { file } of all.filter(({ needsFolder }) => needsFolder)) this.addScriptsByFolder(file);
    const needy = all.filter(({ globals, changeable }) => globals.size + changeable.size > 0);
    const anyInput = new RegExp(needy.flatMap(({ globals, changeable }) => [...globals, ...changeable]).map(wordOf).join('|'), 'i');
    const texts = new Map<string, string>();
    const textOf = (file: string): string => {
      if (!texts.has(file)) texts.set(file, [skim.textOf(file)].find((text) => anyInput.test(text)) ?? '');
      return texts.get(file) ?? '';
    };
    for (const inputs of needy) {
      const above = includes.above([inputs.file]);
      const below = includes.below([inputs.file]);
      const placesIn = this.settersOf(inputs);
      // Nothing tells which script sets up a class that is autoloaded, but that it names it.
      const isAutoloaded = below.size + above.size === 2 && skim.libraries.has(inputs.file);
      const keepSetters = (other: string): boolean => {
        const places = other === inputs.file ? [] : placesIn(other, textOf(other));
        for (const offset of places) code.keepAt(other, offset, 1);
        return places.length > 0;
      };
      const keepRunWith = (other: string): void => {
        const start = isAutoloaded ? other : [...includes.above([other])].find((file) => above.has(file)) ?? other;
        // The file may also include the setter itself, but then too it runs only after what is above it.
        this.keepWay(inputs.file, other);
        this.keepWay(start, other);
        this.keepWay(start, inputs.file);
        if (start !== inputs.file) this.addScriptOf(start);
      };
      const reached = isAutoloaded ? new Set(strangers) : includes.below(above);
      for (const other of reached) if (keepSetters(other)) keepRunWith(other);
      // The settings themselves may come by an include that is not plain.
      for (const file of isAutoloaded ? above : reached) {
        for (const { target, start } of includes.namedIn(file).filter((named) => !reached.has(named.target))) {
          const setters = [...includes.below([target])].filter((other) => !reached.has(other) && keepSetters(other));
          for (const other of setters) this.keepWay(target, other);
          if (setters.length === 0) continue;
          code.keepAt(file, start, 1);
          // Where the path stays partly unknown, only a walk of its own runs the file.
          this.scripts.add(target);
          keepRunWith(file);
        }
      }
    }
  }

  /** The nearest file above it that nothing includes. */
  addScriptOf(file: string): void {
    const { includes, skim } = this.sources;
    const firsts = includes.firstsAbove(file);
    const script = firsts.find((one) => this.scripts.has(one)) ?? firsts.find((one) => !skim.libraries.has(one)) ?? firsts[0] ?? file;
    this.scripts.add(script);
    this.keepWay(script, file);
  }

  private addScriptsByFolder(file: string): void {
    for (const script of new Map(this.sources.includes.firstsAbove(file).reverse().map((first) => [dirname(first), first])).values()) {
      this.scripts.add(script);
      this.keepWay(script, file);
    }
  }

  private keepWay(from: string, to: string): void {
    const { includes, code } = this.sources;
    code.keepFile(to);
    for (const { file, start } of includes.way(from, to)) code.keepAt(file, start, 1);
  }

  /** Gives the offsets at which a file may set one of the inputs. */
  private settersOf({ globals, changeable }: Inputs): (file: string, text: string) => number[] {
    const { skim, code } = this.sources;
    const oneOf = (names: Iterable<string>): string => `(?:${[...names].map(wordOf).join('|') || '(?!)'})`;
    const constants = [...changeable].filter((name) => skim.definitionsOf(name).length > 0);
    const others = [...changeable].filter((name) => !constants.includes(name));
    const use = new RegExp(String.raw`\b${oneOf(others)}\s*(?:::(?!class)|[(;=])`, 'gi');
    const assignment = new RegExp(String.raw`\$(GLOBALS\s*\[\s*['"])?(${oneOf(globals)})${ASSIGNMENT}`, 'g');
    const isGlobal = (file: string, text: string, { 1: array, 2: name, index }: RegExpExecArray): boolean => {
      if (array !== undefined || !skim.libraries.has(file)) return true;
      const body = code.layoutOf(file).bodyAt(index);
      return !body || new RegExp(String.raw`\bglobal\s[^;]*\$${name}\b`).test(text.slice(body.start, index));
    };
    return (file, text) => [
      ...constants.flatMap((name) => skim.definitionsOf(name)).filter((one) => one.file === file).map(({ value }) => value),
      ...[...others.length > 0 ? text.matchAll(use) : [], ...[...text.matchAll(assignment)].filter((match) => isGlobal(file, text, match))].map(({ index }) => index),
    ];
  }
}

import { basename, child, dirname, isWithin } from '../host/paths.ts';
import { shortName } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import { type Location, locate } from '../workspace/location.ts';
import { anyOf } from '../workspace/readings.ts';
import { acrossComments } from '../workspace/wording.ts';
import type { Declared } from '../workspace/workspace.ts';
import { mapEntryFor } from './class-maps.ts';
import { functionAt } from './file-tables.ts';
import type { Gap } from './gaps.ts';
import type { KnownLoader } from './loader-binder.ts';
import type { Surveyed } from './surveyed.ts';

/** As `addNamespace` or `registerPrefixes`. */
const ADDS_FOLDER = /^(?:add|register)\w*(?:namespace|prefix|psr|path|dir|folder)/i;
const ADDER_NAME = acrossComments(String.raw`function\s*(?:add|register)`, 'i');

/** What an application hands its own loaders in functions that no walk follows: a folder for each module that it finds, or a map. */
export class LateSetUp {
  private readonly calls = new Map<string, Location | undefined>();

  constructor(private readonly program: Surveyed) {}

  /** For a class that no loader finds. */
  gapFor(declared: Declared): Gap | undefined {
    const hasCallback = declared.declaration.kind === 'class' && this.program.survey.loaders.of(declared.file).some(({ isCallback }) => isCallback);
    return hasCallback ? this.inAddedFolder(declared) ?? this.inMap(declared) : undefined;
  }

  /** The names of the methods that give the loader a folder. */
  addersOf({ home }: KnownLoader): string[] {
    const { workspace } = this.program;
    if (home === undefined || !workspace.isOwn(home) || !workspace.matches(home, ADDER_NAME)) return [];
    return workspace.facts(home).functions.flatMap(({ kind, name }) => (kind === 'method' && ADDS_FOLDER.test(name) ? name : []));
  }

  private inMap(declared: Declared): Gap | undefined {
    const { workspace, survey } = this.program;
    const location = mapEntryFor(this.program, declared, ({ file: other, offset }) => {
      const facts = workspace.facts(other);
      const within = functionAt(facts, offset);
      const code = within === 0 ? undefined : facts.functions[within];
      return code !== undefined && !survey.runtime.budget.wasFollowed(code) && !survey.runtime.loaderCode.has(code);
    });
    return location && { reason: 'a map that an autoloader may be given names its file', location };
  }

  /** The file must be named after the class, and lie outside the folders that the loader is known to have, or in a module of its own. */
  private inAddedFolder({ file, declaration: { name } }: Declared): Gap | undefined {
    if (!name.includes('\\') || basename(file) !== `${shortName(name)}.php`) return undefined;
    for (const loader of this.program.survey.loaders.of(file)) {
      const call = this.callFor(loader);
      // A walk may have followed the call for one module, and not for the others.
      const mayGetMore = call !== undefined || (this.addersOf(loader).length > 0 && loader.find(name).isRuleKnown === true);
      const location = call && !loader.namingRules({ file }).some(({ folder }) => isWithin(folder, file)) ? call : mayGetMore ? this.moduleOf(file, name) : undefined;
      if (location) return { reason: `${loader.label} is given more folders as the program runs`, location };
    }
    return undefined;
  }

  /** A file that spells a namespace, from whose folder the rest of the name leads to the class. */
  private moduleOf(file: string, name: string): Location | undefined {
    const { workspace } = this.program;
    const parts = name.split('\\').slice(0, -1);
    for (let folder = dirname(file); parts.length > 0; folder = dirname(folder)) {
      const spelling = new RegExp(String.raw`['"]\\*${parts.map((part) => anyOf([part])).join(String.raw`\\+`)}\\*['"]`);
      const beside = workspace.host.list(folder).map((entry) => child(folder, entry.name)).filter((other) => other !== file && other.endsWith('.php'));
      const setUp = beside.find((other) => workspace.matches(other, spelling));
      if (setUp !== undefined) return { file: setUp, start: 0, end: 0 };
      if (parts.pop() !== basename(folder)) break;
    }
    return undefined;
  }

  private callFor(loader: KnownLoader): Location | undefined {
    const { home } = loader;
    if (home !== undefined && !this.calls.has(home)) this.calls.set(home, this.findCall(home, this.addersOf(loader)));
    return home === undefined ? undefined : this.calls.get(home);
  }

  private findCall(home: string, methods: readonly string[]): Location | undefined {
    const { workspace } = this.program;
    const call = acrossComments(String.raw`(?:->|::)\s*${anyOf(methods)}\s*\(`, 'i');
    const callers = methods.length === 0 ? [] : workspace.files().filter((file) => file !== home && !workspace.isTest(file) && workspace.matches(file, call));
    return callers.flatMap((file) => this.unfollowedCallsIn(file, methods))[0];
  }

  /** Those with a computed prefix and a folder. */
  private unfollowedCallsIn(file: string, methods: readonly string[]): Location[] {
    const { workspace, survey } = this.program;
    const facts = workspace.facts(file);
    const found: Location[] = [];
    for (const [within, code] of facts.functions.entries()) {
      if (within === 0 || survey.runtime.budget.wasFollowed(code)) continue;
      visitProgram(programToRead(facts, within), (node) => {
        if ((node.op !== 'methodCall' && node.op !== 'staticCall') || node.name.op !== 'literal' || !methods.includes(String(node.name.value))) return;
        if (node.args && node.args.length > 1 && node.args[0]?.value.op !== 'literal') found.push(locate(file, node));
      });
    }
    return found;
  }
}

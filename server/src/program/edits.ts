import { basename } from '../host/paths.ts';
import { emptyFacts } from '../php/empty-facts.ts';
import type { FileFacts, FunctionFacts } from '../php/facts.ts';
import { isPhpName } from '../php/named-files.ts';
import { unpackedFunctions } from '../php/packing.ts';
import { OFFSET_FIELDS } from '../php/shift.ts';
import { Budget } from '../runtime/budget.ts';
import type { Changes, Workspace } from '../workspace/workspace.ts';
import { keptSites, wordingOf } from './retake/sites.ts';

const CALL_DEPTHS = [...Array(8).keys()];
const NO_CODE = emptyFacts();

/** What has changed since the last walks, and how far they still hold. */
export class Edits {
  /** The facts that the walks saw. Undefined for a folder, a new file, or a file that is not PHP. */
  private readonly walked = new Map<string, FileFacts | undefined>();
  private isBeyondBodies = false;
  private isBeyondTexts = false;
  private areLoadersChanged = false;

  constructor(private readonly workspace: Workspace) {}

  note(changes: Changes): void {
    for (const [path, before] of changes) {
      if (!this.walked.has(path)) this.walked.set(path, before);
      const first = this.walked.get(path);
      // Loaders are asked between key strokes too, and remember what they saw of the text in between.
      const wasSeen = before && first && before !== first && (unpackedFunctions(before).length > 0 || namesOf(before) !== namesOf(first));
      const isOther = !first || !this.workspace.isOwn(path);
      this.isBeyondBodies ||= wasSeen || isOther;
      this.isBeyondTexts ||= isOther || this.workspace.host.kind(path) !== 'file';
      if (basename(path) === 'composer.json') this.noteNewLoaders();
    }
  }

  noteNewLoaders(): void {
    this.isBeyondBodies = true;
    this.areLoadersChanged = true;
  }

  /** The walks have learnt from the edits, so they cannot be kept even if those are undone. */
  noteRetake(): void {
    this.isBeyondBodies = true;
  }

  /** The edited files, with the facts that the walks saw. Undefined if anything else has changed than the text of own PHP files. */
  texts(): Map<string, FileFacts> | undefined {
    if (this.isBeyondTexts || this.areLoadersChanged) return undefined;
    return new Map([...this.walked].flatMap(([file, facts]) => (facts ? [[file, facts]] : [])));
  }

  /** The same with the files that have come, which had no code. Undefined if Composer's rules have changed, or anything outside the workspace's own files. */
  files(): Map<string, FileFacts> | undefined {
    const { workspace } = this;
    if (this.areLoadersChanged || ![...this.walked.keys()].every((path) => workspace.isOwn(path))) return undefined;
    return new Map([...this.walked].flatMap(([file, facts]) => (facts ?? (isPhpName(file) && workspace.host.kind(file) === 'file') ? [[file, facts ?? NO_CODE]] : [])));
  }

  has(file: string): boolean {
    return this.walked.has(file);
  }

  /** Whether the walks still tell where each include and each loader leads. */
  keepIncludes(): boolean {
    return !this.areLoadersChanged && this.keep(includesOf);
  }

  /**
   * Whether an edited file has other includes, a new loader or guard, or other code in a loader.
   * @param thinned a file whose includes may have gone or changed places
   */
  changeLoading(loaderCode: ReadonlySet<FunctionFacts>, thinned?: string): boolean {
    const { workspace } = this;
    const loadersIn = ({ functions }: FileFacts): number => functions.filter((code) => code.registersLoader).length;
    const lengthOf = ({ start, end }: FunctionFacts): number => end - start;
    return [...this.walked].some(([file, walked]) => {
      const isCode = (walked !== undefined || (isPhpName(file) && workspace.isOwn(file))) && workspace.host.kind(file) === 'file';
      const [before, after] = [walked ?? NO_CODE, isCode ? workspace.facts(file) : NO_CODE];
      return (file === thinned ? gainsInclude(before, after) : includesOf(after) !== includesOf(before)) || loadersIn(after) > loadersIn(before)
        || (walked !== undefined && gainsGuard(walked, after))
        || before.functions.some((code) => loaderCode.has(code) && !after.functions.some((other) => lengthOf(other) === lengthOf(code)));
    });
  }

  /** Whether taking the walks again would give the same: only the bodies of functions have changed, in files that no walk ran. */
  keepWalks(covered: ReadonlySet<string>): boolean {
    const wasRun = [...this.walked].some(([file, facts]) => !facts || covered.has(file) || unpackedFunctions(facts).some((index) => index > 0));
    return !this.isBeyondBodies && !wasRun && this.keep(outsideOf);
  }

  private keep(aspect: (facts: FileFacts) => string): boolean {
    return [...this.walked].every(([file, facts]) => !facts || aspect(facts) === aspect(this.workspace.facts(file)));
  }
}

/** How deep in calls a walk would still try each function, which depends on its length. */
export function followingOf({ functions }: FileFacts): string {
  const budget = new Budget();
  return functions.slice(1).map((code) => CALL_DEPTHS.filter((depth) => budget.isWorthFollowing(code, depth, false)).length).join();
}

function includesOf({ includes }: FileFacts): string {
  return includes.map((site) => `${site.keyword} ${wordingOf(site)}`).join('\n');
}

function gainsInclude(before: FileFacts, after: FileFacts): boolean {
  return keptSites(before.includes, after.includes).size < after.includes.length;
}

function namesOf({ declarations }: FileFacts): string {
  return declarations.map(({ kind, name }) => `${kind} ${name}`).join();
}

/** All that a walk can learn of a file without running it. Frameworks pick the functions to run by the classes that they use. */
function outsideOf(facts: FileFacts): string {
  const { declarations, references, includes, classes, functions, signs, hasSyntaxError, skipped } = facts;
  const outer = references.filter(({ within, use }) => within === 0 || use === 'default');
  const used = new Set(references.filter(({ kind, within }) => kind === 'class' || functions[within]?.loads).map(({ name }) => name));
  return JSON.stringify(
    [declarations, outer, [...used].sort(), includes, classes, functions, followingOf(facts), signs, hasSyntaxError, skipped],
    (key, value: unknown) => (OFFSET_FIELDS.has(key) ? undefined : value));
}

/** A guard against direct access may show that a host loads the code, and brings names. */
function gainsGuard({ signs: before }: FileFacts, { signs: after }: FileFacts): boolean {
  return after.accessGuard !== undefined && after.accessGuard !== before.accessGuard;
}

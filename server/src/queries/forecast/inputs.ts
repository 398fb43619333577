import { append } from '../../host/lists.ts';
import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { FileFacts, Reference } from '../../php/facts.ts';
import type { Expression } from '../../php/load-program.ts';
import { shortKey } from '../../php/names.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { accessesOf, looksAtValue, usageOf } from '../../runtime/scopes/usage.ts';
import { DEPTH } from './abridgement.ts';
import type { Sources } from './sources.ts';
import type { Sign } from './text-signs.ts';

const GLOBALS = /\bglobal\s+\$[^;]*|(?<=\$)GLOBALS\s*\[\s*['"]\w+/g;
const STATEFUL = new Set(['property', 'staticProperty', 'methodCall', 'staticCall', 'global', 'dynamicVariable', 'new']);

/** In characters: how far before its registration a loader is likely to be made. */
const NEARBY = 300;
/** A name that more files declare is too common to be a loader's. */
const MOST_NAMESAKES = 3;
const ANCHOR = /__(?:DIR|FILE)__|\b[A-Z][A-Z_]{3,}\s*\.\s*['"$A-Z]/;

/** Keeps the code that a file's includes and loaders use, and tells what they take from the code that has run before. */
export class Inputs {
  /** The names of constants that another run may define otherwise, and of classes and functions that it may set up. */
  readonly changeable = new Set<string>();
  readonly globals = new Set<string>();
  /** A path may start from the working directory, which is that of the script. */
  needsFolder = false;
  private readonly seen = new Set<string>();

  constructor(private readonly sources: Sources, readonly file: string) {}

  /** What the paths of these includes at the top level are made of. */
  addIncludes(signs: readonly Sign[]): void {
    this.sources.code.keepFile(this.file);
    const facts = this.factsOf(this.file);
    const paths: Expression[] = [];
    visitProgram(programToRead(facts, 0), (node) => {
      if (node.op === 'include' && signs.some(({ start }) => start === facts.includes[node.site]?.start)) paths.push(node.path);
    });
    this.trace(this.file, facts, 0, paths);
  }

  /** @param signs where the file registers a loader, includes a package, or sets something else up */
  addSetUp(signs: readonly Sign[]): void {
    const { file, sources: { code, skim, includes } } = this;
    const layout = code.layoutOf(file);
    const namesAround = (before: number): string[] => signs.flatMap(({ start }) =>
      layout.namesIn({ start: start - before, end: start + layout.text.slice(start, start + NEARBY).replace(/[;{][^]*/, '').length })).map(shortKey);
    const named = new Set(namesAround(0));
    for (const { start } of signs) code.keepAt(file, start, DEPTH - 1);
    for (const body of layout.bodies) if (named.has(body.name)) code.keepBody(file, body, DEPTH - 1);
    const isLoader = signs.some(({ word }) => word.endsWith('_autoload'));
    const isBootstrap = signs.some(({ word }) => word === 'include');
    this.needsFolder = isBootstrap || (isLoader && !ANCHOR.test(layout.text));
    if (this.hasPlainCallbacks(signs, named)) return;
    const nearby = namesAround(NEARBY);
    for (const name of nearby) code.want(name, DEPTH - 1);
    // A framework takes its loader's settings from the files that its bootstrap includes.
    for (const other of isBootstrap ? includes.below([file]) : []) if (!skim.libraries.has(other)) code.keepFile(other);
    const homes = isLoader ? nearby.map((name) => skim.declarersOf(name)).filter(({ length }) => length <= MOST_NAMESAKES).flat() : [];
    for (const home of new Set([file, ...homes])) {
      for (const body of isLoader ? code.layoutOf(home).bodies : []) code.keepBody(home, body, 1);
      const { declarations, functions } = this.factsOf(home);
      const isCalled = isLoader || signs.some(({ start }) => layout.bodyAt(start));
      for (const { kind, name } of isCalled ? declarations : []) if (kind !== 'constant') this.changeable.add(shortKey(name));
      for (const name of functions.flatMap(({ globalsUsed }) => globalsUsed)) this.globals.add(name);
    }
    const facts = this.factsOf(file);
    this.trace(file, facts, 0, facts.functions.flatMap(({ captures }) => captures).map(({ name }) => ({ op: 'variable', name, start: 0 })));
  }

  /** Each sign registers a function of this file that has no state. */
  private hasPlainCallbacks(signs: readonly Sign[], named: ReadonlySet<string>): boolean {
    const facts = this.factsOf(this.file);
    const { text } = this.sources.code.layoutOf(this.file);
    const isArgument = (start: number): boolean => signs.some(({ end }) => end < start && /^\w*\s*\(\s*(static\s+)?$/.test(text.slice(end, start)));
    const callbacks = facts.functions.flatMap(({ kind, name, loads, start }, index) => (loads && (kind === 'closure' ? isArgument(start) : named.has(shortKey(name))) ? index : []));
    for (const reference of facts.references) if (reference.kind === 'constant' && callbacks.includes(reference.within)) this.addName(reference);
    return signs.every(({ word }) => word === 'spl_autoload') && callbacks.length >= signs.length && callbacks.every((index) => this.isSelfContained(facts, index));
  }

  /** It goes by its argument, constants and PHP's own functions alone. */
  private isSelfContained(facts: FileFacts, index: number): boolean {
    const { captures = [], globalsUsed = [] } = facts.functions[index] ?? {};
    let isContained = captures.length + globalsUsed.length === 0
      && facts.references.every(({ kind, name, fallback = name, within }) => within !== index || kind !== 'function' || builtin(kind, fallback, ALL_VERSIONS));
    visitProgram(programToRead(facts, index), ({ op }) => (isContained &&= !STATEFUL.has(op)));
    return isContained;
  }

  /** Follows the variables in some expressions back to what the same code assigns to them. */
  private trace(file: string, facts: FileFacts, within: number, expressions: readonly Expression[]): void {
    const sources = new Map<string, Expression[]>();
    const flow = (target: Expression | undefined, value: Expression): void =>
      visitProgram(target ? [target] : [], (node) => node.op === 'variable' && append(sources, node.name, value));
    visitProgram(programToRead(facts, within), (node) => {
      if (node.op === 'assign') flow(node.target, node.value);
      else if (node.op === 'foreach') for (const target of [node.key, node.value]) flow(target, node.subject);
    });
    const variables = new Set<string>();
    const visit = (parts: readonly Expression[]): void => visitProgram(parts, (node) => {
      if (node.op === 'variable') variables.add(node.name);
      if (node.op === 'include') for (const target of this.sources.includes.targetsOf(file)) this.sources.code.keepFile(target);
      if ((node.op === 'methodCall' || node.op === 'staticCall') && node.name.op === 'literal') this.sources.code.want(String(node.name.value));
      if (node.op === 'new') this.sources.code.want('__construct');
      if (node.op === 'index' && node.base.op === 'variable' && node.base.name === 'GLOBALS' && node.key?.op === 'literal') this.globals.add(String(node.key.value));
      const index = 'reference' in node ? node.reference : 'callee' in node ? node.callee : 'owner' in node ? node.owner : undefined;
      const reference = typeof index === 'number' ? facts.references[index] : undefined;
      if (reference) this.addName(reference);
    });
    visit(expressions);
    for (const name of variables) {
      visit(sources.get(name) ?? []);
      if (isGiven(facts, within, name) && !/^(?:_[A-Z]+|GLOBALS|argv|this)$/.test(name)) this.globals.add(name);
    }
  }

  private addName({ kind, name, fallback = name }: Reference): void {
    const { code, includes, skim } = this.sources;
    const key = shortKey(name);
    if (this.seen.size === this.seen.add(key).size || builtin(kind, fallback, ALL_VERSIONS)) return;
    code.want(key);
    if (kind === 'constant' && includes.valuesOf(key)?.length === 1) return;
    if (kind !== 'function') this.changeable.add(key);
    for (const file of kind === 'class' ? [] : skim.declarersOf(key)) {
      const { text, bodies } = code.layoutOf(file);
      for (const { start, end } of bodies.filter((body) => body.name === key)) {
        for (const [used] of text.slice(start, end).matchAll(GLOBALS)) for (const [global] of used.matchAll(/(?<=[$'"])\w+/g)) this.globals.add(global);
      }
      const facts = kind === 'constant' ? this.factsOf(file) : undefined;
      for (const { name: other, value, within } of facts?.declarations ?? []) if (facts && value && shortKey(other) === key) this.trace(file, facts, within, [value]);
    }
  }

  private factsOf(file: string): FileFacts {
    return this.sources.code.factsOf(file) ?? this.sources.whole.facts(file);
  }
}

/** The code can see a value that it has not assigned. */
function isGiven(facts: FileFacts, within: number, name: string): boolean {
  return accessesOf(usageOf(facts, within), name).some((access) => access.kind === 'bind' || (access.since < 0 && looksAtValue(access)));
}

import { remembered } from '../host/lazy.ts';
import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { FileFacts, FunctionFacts, Reference } from '../php/facts.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { calledBy } from '../php/name-scope.ts';
import { namesTried } from '../php/names.ts';
import { stops, switchesOf } from '../php/notes/checks.ts';
import { bareTestOf } from '../php/notes/truth-tests.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import { accessesOf, usageOf } from '../runtime/scopes/usage.ts';
import { truthOf } from '../runtime/values/conversions.ts';
import { anyOf } from '../workspace/readings.ts';
import { type Code, referencesIn, truthsOf, visitConditioned } from './conditions.ts';
import type { Surveyed } from './surveyed.ts';
import { globalsOfFunctions } from './variables/function-globals.ts';

/** In characters. A longer function does more than ask for a switch. */
const SHORT = 500;
/** Through so many calls an `exit` is looked for. */
const DEEPEST = 2;

/** Where the names, includes and calls start that run only if a function has said so, and those that run only if one has let the script live. */
interface Behind {
  asked: Set<number>;
  demanded: Set<number>;
}

interface Callee {
  facts: FileFacts;
  code: FunctionFacts;
  body: () => Statement[];
}

/**
 * Code behind a constant that is off wherever it is defined needs whatever switches it on. So does code behind a function that only reads
 * such a switch, as `is_pro()` does for an edition with more files, or that exits unless it is on.
 */
export class Switches {
  private readonly known = new WeakMap<FileFacts, Map<number, Behind>>();
  private readonly turnedOn = new Map<string, boolean>();
  private readonly offGlobals = new Map<string, boolean>();

  constructor(private readonly program: Surveyed) {}

  /** A forecast tells of classes, and cannot see whether the calls above one exit. */
  coverName(file: string, { start, within, kind }: Reference): boolean {
    const { asked, demanded } = this.behind(file, within);
    return asked.has(start) || (kind !== 'class' && demanded.has(start));
  }

  /** @param start of an include or a call */
  coverCode(file: string, within: number, start: number): boolean {
    const { asked, demanded } = this.behind(file, within);
    return asked.has(start) || demanded.has(start);
  }

  isConstantOff(name: string): boolean {
    const { workspace, survey: { runtime, walks } } = this.program;
    const definitions = workspace.declarationsOf('constant', name);
    // A run may have defined it under a computed name.
    const isOnInSomeRun = (): boolean => walks.some((walk) => truthOf(walk.get(runtime.state.symbol('constant', name))?.value ?? null) === true);
    return definitions.length > 0 && definitions.every(({ declaration: { value } }) => value?.op === 'literal' && !value.value)
      && !remembered(this.turnedOn, name, isOnInSomeRun);
  }

  private behind(file: string, within: number): Behind {
    const facts = this.program.workspace.facts(file);
    return remembered(remembered(this.known, facts, () => new Map()), within, () => this.search(facts, programToRead(facts, within)));
  }

  private search(facts: FileFacts, program: readonly Statement[]): Behind {
    const behind: Behind = { asked: new Set(), demanded: new Set() };
    visitConditioned(program, (part): part is Expression => this.readsSwitch(facts, part), (_, code) => addStarts(behind.asked, facts, code));
    const note = (block: readonly Statement[]): void => {
      const index = block.findIndex((one) => one.op === 'expression' && this.demandsSwitch(facts, one.value));
      if (index >= 0) addStarts(behind.demanded, facts, block.slice(index + 1));
    };
    note(program);
    visitProgram(program, (node) => {
      if (node.op === 'if') [node.then, node.otherwise].forEach(note);
      if (node.op === 'switch') for (const { body } of node.cases) note(body);
    });
    return behind;
  }

  private readsSwitch(facts: FileFacts, call: Expression): boolean {
    const { workspace } = this.program;
    const reference = call.op === 'call' && call.args?.length === 0 ? calledBy(call, facts.references) : undefined;
    if (!reference || builtin('function', reference.fallback ?? reference.name, ALL_VERSIONS)) return false;
    // An excerpt has neither the function's body nor the runs that set a global.
    if (!workspace.listsAll) return true;
    const callee = this.shortCallee(facts, call);
    const [only, ...others] = callee?.body() ?? [];
    if (!callee || only?.op !== 'return' || !only.value || others.length > 0) return false;
    return switchesOf(only.value, callee.facts.references).some((name) => this.isConstantOff(name.slice('on:'.length)))
      || truthsOf(only.value, true).some((part) => part.op === 'variable' && callee.code.globalsUsed.includes(part.name)
        && remembered(this.offGlobals, part.name, () => this.isGlobalOff(part.name)));
  }

  private demandsSwitch(facts: FileFacts, call: Expression): boolean {
    const callee = this.shortCallee(facts, call);
    const [first] = callee?.body() ?? [];
    if (!callee || first?.op !== 'if') return false;
    const { test, isNegated } = bareTestOf(first.test);
    return this.exits(callee.facts, isNegated ? first.then : first.otherwise, DEEPEST) && this.readsSwitch(callee.facts, test);
  }

  /** Each run that has the global has it false, from a file that assigns it once, and no other file or function changes it. */
  private isGlobalOff(name: string): boolean {
    const { workspace, survey } = this.program;
    const cell = survey.runtime.state.globals.variables.cells.get(name);
    const slots = cell ? survey.walks.flatMap((walk) => walk.get(cell) ?? []).filter(({ origins }) => origins?.length) : [];
    if (slots.length === 0 || slots.some(({ value }) => value !== false && value !== 0)) return false;
    const homes = new Set(slots.flatMap(({ origins = [] }) => origins.map(({ file }) => file)));
    const assignmentsIn = (file: string): number => accessesOf(usageOf(workspace.facts(file), 0), name).filter(({ kind }) => kind === 'assign').length;
    // A branch that exits leaves no mark on the end of its run.
    return [...survey.graph.covered].every((file) => !workspace.isOwn(file) || assignmentsIn(file) === Number(homes.has(file))) && !this.isWrittenByFunction(name);
  }

  /** Most large applications write some global under a computed name. That counts if a string spells this one. */
  private isWrittenByFunction(name: string): boolean {
    const { workspace } = this.program;
    const { written } = globalsOfFunctions(this.program);
    const spelling = new RegExp(`['"]${anyOf([name])}['"]`);
    return written.has(name) || (written.has('*') && workspace.files().some((file) => workspace.matches(file, spelling)));
  }

  private exits(facts: FileFacts, statements: readonly Statement[], depth: number): boolean {
    const last = statements.at(-1);
    if (last?.op !== 'expression') return false;
    const callee = depth > 0 ? this.calleeOf(facts, last.value) : undefined;
    return stops(last.value) || (callee !== undefined && this.exits(callee.facts, callee.body(), depth - 1));
  }

  private shortCallee(facts: FileFacts, call: Expression): Callee | undefined {
    const callee = call.op === 'call' && call.args?.length === 0 ? this.calleeOf(facts, call) : undefined;
    return callee && callee.code.parameters.length === 0 && callee.code.end - callee.code.start < SHORT ? callee : undefined;
  }

  private calleeOf(caller: FileFacts, call: Expression): Callee | undefined {
    const { workspace } = this.program;
    const reference = calledBy(call, caller.references);
    const [only, ...others] = reference ? namesTried(reference).flatMap((name) => workspace.declarationsOf('function', name)) : [];
    const index = others.length === 0 ? only?.declaration.definition : undefined;
    if (!only || index === undefined) return undefined;
    const facts = workspace.facts(only.file);
    const code = facts.functions[index];
    return code && { facts, code, body: () => programToRead(facts, index).filter(({ op }) => op !== 'global') };
  }
}

function addStarts(starts: Set<number>, facts: FileFacts, code: Code): void {
  for (const { start } of referencesIn(facts, code)) starts.add(start);
  visitProgram(code, (node) => {
    if (node.op === 'include') starts.add(facts.includes[node.site]?.start ?? -1);
    else if ('args' in node) starts.add(node.start);
  });
}

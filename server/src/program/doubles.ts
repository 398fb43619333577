import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { FileFacts } from '../php/facts.ts';
import type { Expression } from '../php/load-program.ts';
import { isLoadingUse, withoutLeadingBackslash } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import { locate } from '../workspace/location.ts';
import { anyOf } from '../workspace/readings.ts';
import { usesByName } from './file-tables.ts';
import type { Gap } from './gaps.ts';
import type { Surveyed } from './surveyed.ts';

/** A static call that is given a class, and that class's name with an ending. */
interface Order {
  /** Undefined if it is a variable. */
  original?: string;
  ending: string;
  gap: Gap;
}

/** A mocking library declares a class with `eval`, under a name that a test hands it: `Mock::generate('Cart', 'CartMock')`. */
export class Doubles {
  private orders: Order[] | undefined;

  constructor(private readonly program: Surveyed) {}

  /** For a class that nothing declares. */
  makerOf(file: string, name: string): Gap | undefined {
    const { workspace, survey } = this.program;
    const isLoaded = workspace.isTest(file) && usesByName(workspace.facts(file)).get(name)?.some(({ use }) => isLoadingUse(use));
    const originals = isLoaded ? originalsOf(name).filter((one) => workspace.declarationsOf('class', one).length > 0) : [];
    if (originals.length === 0) return undefined;
    workspace.noteSearch(new RegExp(`${anyOf(originals.map((one) => name.slice(one.length)))}(?:['"]|::class)`), []);
    // A helper may also stand in the script that runs the tests.
    this.orders ??= workspace.files().filter((other) => workspace.isTest(other) || survey.isStart(other)).flatMap((other) => this.ordersIn(other));
    return this.orders.find(({ original, ending }) => originals.some((one) => one === (original ?? one) && one + ending === name))?.gap;
  }

  private ordersIn(file: string): Order[] {
    const { workspace } = this.program;
    const facts = workspace.facts(file);
    const libraries = new Set(facts.references.filter(({ use, name }) =>
      use === 'static' && workspace.declarationsOf('class', name).length === 0 && !builtin('class', name, ALL_VERSIONS)));
    return [...new Set([...libraries].map(({ within }) => within))].flatMap((within) => callsIn(facts, within)).flatMap(({ owner, args }) => {
      const library = facts.references[owner];
      const order = orderOf(args);
      if (!library || !order || !libraries.has(library)) return [];
      return { ...order, gap: { reason: `\`${library.name}\` is handed its name, and may declare it`, location: locate(file, library) } };
    });
  }
}

/** The beginnings of the name that end where a word does. */
export function originalsOf(name: string): string[] {
  return [...name.matchAll(/(?<=[^\\_])[A-Z_]/g)].map(({ index }) => name.slice(0, index));
}

/** The static calls, where a variable that has been given a string or a concatenation stands for that. */
function callsIn(facts: FileFacts, within: number): { owner: number; args: Expression[] }[] {
  const calls: { owner: number; args: Expression[] }[] = [];
  const values = new Map<string, Expression>();
  visitProgram(programToRead(facts, within), (node) => {
    if (node.op === 'assign' && node.target.op === 'variable' && ['concat', 'literal'].includes(node.value.op)) values.set(node.target.name, node.value);
    if (node.op !== 'staticCall' || typeof node.owner !== 'number') return;
    calls.push({ owner: node.owner, args: (node.args ?? []).map(({ value }) => (value.op === 'variable' ? values.get(value.name) ?? value : value)) });
  });
  return calls;
}

function orderOf([first, second]: readonly Expression[]): Omit<Order, 'gap'> | undefined {
  if (first?.op === 'literal' && second?.op === 'literal') {
    const [original = '', name = ''] = [first, second].map(({ value }) => withoutLeadingBackslash(String(value)));
    return name.startsWith(original) ? { original, ending: name.slice(original.length) } : undefined;
  }
  const [head, tail, ...rest] = second?.op === 'concat' ? second.parts : [];
  const isExtended = first?.op === 'variable' && head?.op === 'variable' && head.name === first.name && rest.length === 0;
  return isExtended && tail?.op === 'literal' ? { ending: String(tail.value) } : undefined;
}

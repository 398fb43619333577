import { append } from '../host/lists.ts';
import type { FileFacts, FunctionFacts, Reference } from '../php/facts.ts';
import { textOf } from '../php/folding.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { calleeOf } from '../php/name-scope.ts';
import { lowerCase } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { codeIn } from '../workspace/wording.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Code, referencesIn } from './conditions.ts';
import { perFile } from './file-tables.ts';

const ASKS_LOADER = /^(\w*autoload\w*|(class|interface|trait|enum)_exists)$/i;
/** Around the type of a parameter that takes nothing else, and has no default. */
const BEFORE_TYPE = /[\w(,\]]\s*$/;
const AFTER_TYPE = /^\s*&?\s*\$\w+\s*[,)]/;

/** A block, or the items of an array, which PHP evaluates in order. */
interface Sequence {
  /** By class, the first position at which it is surely loaded. */
  loadedFrom: Map<string, number>;
  outer?: Place;
}

interface Place {
  sequence: Sequence;
  position: number;
}

/** Whether the class is surely loaded when a function comes to the reference, whatever has run before the function. */
export function followsClass(workspace: Workspace, file: string, reference: Reference, className: string): boolean {
  const facts = workspace.facts(file);
  const code = facts.functions[reference.within];
  if (!code || reference.within === 0) return false;
  // A use of the class may come or go anywhere, so the findings are tied to the text.
  workspace.text(file);
  if (ancestorsOf(facts, code).includes(className)) return true;
  const takers = code.kind === 'method' && !code.isStatic ? [reference.within, constructorKey(code)] : [reference.within];
  if (takers.some((taker) => parameterTypes(facts).get(`${taker} ${className}`)?.some((use) => isHandedOver(workspace, file, use)))) return true;
  for (let place = placesIn(facts, reference.within).get(reference); place; place = place.sequence.outer) {
    if ((place.sequence.loadedFrom.get(className) ?? Infinity) <= place.position) return true;
  }
  return false;
}

/** PHP loads them before it declares the class. */
function ancestorsOf({ classes, references }: FileFacts, { owner = -1 }: FunctionFacts): (string | undefined)[] {
  const { parent = -1, interfaces = [], traits = [] } = classes[owner] ?? {};
  return [parent, ...interfaces, ...traits].map((index) => references[index]?.name);
}

/** By function and class. A constructor's stand under its `constructorKey` too. */
const parameterTypes = perFile(({ references, functions }) => {
  const types = new Map<string, Reference[]>();
  for (const reference of references) {
    const taker = functions[reference.within];
    if (reference.use !== 'type' || !taker || reference.end > taker.bodyStart) continue;
    append(types, `${reference.within} ${reference.name}`, reference);
    if (lowerCase(taker.name) === '__construct') append(types, `${constructorKey(taker)} ${reference.name}`, reference);
  }
  return types;
});

function constructorKey({ owner }: FunctionFacts): string {
  return `new ${owner}`;
}

/** The argument must be an object of the class. */
function isHandedOver(workspace: Workspace, file: string, { within, start, end }: Reference): boolean {
  const code = workspace.facts(file).functions[within];
  return code !== undefined && BEFORE_TYPE.test(codeIn(workspace, { file, start: code.start, end: start }))
    && AFTER_TYPE.test(codeIn(workspace, { file, start: end, end: code.bodyStart }));
}

const placesByFunction = perFile(() => new Map<number, Map<Reference, Place | undefined>>());

/** Where each reference of a function stands, from one pass over it. */
function placesIn(facts: FileFacts, within: number): ReadonlyMap<Reference, Place | undefined> {
  const known = placesByFunction(facts).get(within);
  if (known) return known;
  const places = new Map<Reference, Place | undefined>();
  const put = (code: Code, place: Place | undefined): void => referencesIn(facts, code).forEach((reference) => places.set(reference, place));
  const pass = (sequence: Sequence, position: number, heads: readonly Expression[]): Place => {
    for (const name of heads.flatMap((head) => classesLoadedBy(facts, head))) if (!sequence.loadedFrom.has(name)) sequence.loadedFrom.set(name, position + 1);
    return { sequence, position: position + 1 };
  };
  const readItems = (node: Expression, outer: Place): void => {
    if (node.op === 'assign') return readItems(node.value, outer);
    if (node.op !== 'array') return;
    const sequence: Sequence = { loadedFrom: new Map(), outer };
    node.items.forEach(({ value }, position) => {
      put([value], { sequence, position });
      pass(sequence, position, [value]);
    });
  };
  const blocks: [readonly Statement[], Place | undefined][] = [[programToRead(facts, within), undefined]];
  for (const [block, outer] of blocks) {
    // A `goto` may jump over a use.
    if (block.some(({ op }) => op === 'lost')) {
      put(block, outer);
      continue;
    }
    const sequence: Sequence = { loadedFrom: new Map(), outer };
    block.forEach((statement, position) => {
      const [rest, inner] = splitBlocks(statement);
      put([rest], { sequence, position });
      for (const head of headOf(statement)) readItems(head, { sequence, position });
      const after = pass(sequence, position, headOf(statement));
      for (const one of inner) blocks.push([one, after]);
    });
  }
  placesByFunction(facts).set(within, places);
  return places;
}

/** What a statement always evaluates first. */
function headOf(statement: Statement): Expression[] {
  switch (statement.op) {
    case 'expression': return [statement.value];
    case 'output': return statement.values;
    case 'return': return statement.value ? [statement.value] : [];
    case 'if': return [statement.test];
    case 'switch': case 'foreach': return [statement.subject];
    default: return [];
  }
}

/** The statement with its blocks emptied, and those blocks. */
function splitBlocks(statement: Statement): [Statement, Statement[][]] {
  switch (statement.op) {
    case 'if': return [{ ...statement, then: [], otherwise: [] }, [statement.then, statement.otherwise]];
    case 'switch': return [{ ...statement, cases: statement.cases.map((one) => ({ ...one, body: [] })) }, statement.cases.map(({ body }) => body)];
    case 'loop': case 'foreach': return [{ ...statement, body: [] }, [statement.body]];
    case 'try': return [{ ...statement, body: [], catches: [], always: [] }, [statement.body, ...statement.catches.map(({ body }) => body), statement.always]];
    default: return [statement, []];
  }
}

/** The classes that the expression loads whenever it runs. */
function classesLoadedBy(facts: FileFacts, expression: Expression): string[] {
  const names: (string | undefined)[] = [];
  const parts = [expression];
  for (const node of parts) {
    if ('owner' in node && node.op !== 'instanceof' && typeof node.owner === 'number') names.push(facts.references[node.owner]?.name);
    if ((node.op === 'call' || node.op === 'staticCall') && node.args?.length === 1
      && ASKS_LOADER.test(node.op === 'call' ? calleeOf(node, facts.references) : textOf(node.name) ?? '')) names.push(textOf(node.args[0]?.value));
    for (const part of surePartsOf(node)) parts.push(part);
  }
  return names.filter((name) => name !== undefined);
}

function surePartsOf(node: Expression): Expression[] {
  switch (node.op) {
    case 'assign': return node.operator === '??' ? [] : [node.value];
    case 'unary': return [node.value];
    case 'and': case 'or': case 'coalesce': case 'binary': return [node.left];
    case 'ternary': return [node.test];
    case 'methodCall': return [node.receiver];
    case 'index': case 'property': return [node.base];
    case 'call': case 'staticCall': return (node.args ?? []).map(({ value }) => value);
    default: return [];
  }
}

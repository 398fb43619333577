import { pack, unpack } from 'msgpackr/pack';
import type { FileFacts, PackedPrograms } from './facts.ts';
import type { Expression, Statement } from './load-program.ts';

const unpacked = new WeakMap<FileFacts, Map<number, readonly Statement[]>>();

/** The load program of one function, or with index 0 of the top level. It is unpacked once, on demand. */
export function programOf(facts: FileFacts, functionIndex: number): readonly Statement[] {
  let programs = unpacked.get(facts);
  if (!programs) unpacked.set(facts, programs = new Map());
  let program = programs.get(functionIndex);
  if (!program) programs.set(functionIndex, program = unpackProgram(facts, functionIndex));
  return program;
}

/** The indexes of the functions whose code something has run or read. */
export function unpackedFunctions(facts: FileFacts): number[] {
  return [...(unpacked.get(facts)?.keys() ?? [])];
}

function unpackProgram({ programs: [bytes], functions }: FileFacts, index: number): Statement[] {
  if (!bytes || !functions[index]) return [];
  const directory = new DataView(bytes.buffer, bytes.byteOffset);
  const own = bytes.subarray(directory.getUint32(index * OFFSET_SIZE), directory.getUint32((index + 1) * OFFSET_SIZE));
  return fromRows(unpack(own)) as Statement[];
}

export function packProgram(program: Statement[]): Uint8Array {
  return pack(toRows(program));
}

const OFFSET_SIZE = 4;

/** Puts a file's programs into one buffer of its own, behind a directory of offsets: a buffer costs more than most functions. */
export function joinPrograms(programs: Uint8Array[]): PackedPrograms {
  let offset = (programs.length + 1) * OFFSET_SIZE;
  const bytes = new Uint8Array(programs.reduce((size, program) => size + program.length, offset));
  const directory = new DataView(bytes.buffer);
  directory.setUint32(0, offset);
  programs.forEach((program, index) => {
    bytes.set(program, offset);
    offset += program.length;
    directory.setUint32((index + 1) * OFFSET_SIZE, offset);
  });
  return [bytes];
}

type Node = Statement | Expression;
type FieldsOf<Op, N = Node> = N extends { op: infer Own } ? (Op extends Own ? Exclude<keyof N, 'op'> : never) : never;

/** A node is packed as a row: the number of its op, then these fields, without their names. */
const FIELDS: { [Op in Node['op']]: FieldsOf<Op>[] } = {
  expression: ['value'], output: ['values'], if: ['test', 'then', 'otherwise'], switch: ['subject', 'cases'],
  loop: ['step', 'body', 'testsLast', 'test'], foreach: ['subject', 'value', 'byReference', 'body', 'key'],
  try: ['body', 'catches', 'always'], return: ['value'], break: ['levels'], continue: ['levels'], lost: [], global: ['variables'],
  static: ['variable', 'value'], unset: ['targets'], declare: ['declaration'],
  literal: ['value'], file: [], dir: [], constant: ['reference'], variable: ['name', 'start'], dynamicVariable: ['name'],
  index: ['base', 'key'], property: ['base', 'name'], staticProperty: ['owner', 'name'], classConstant: ['owner', 'name'],
  array: ['items'], concat: ['parts'], binary: ['operator', 'left', 'right'], and: ['left', 'right'], or: ['left', 'right'],
  coalesce: ['left', 'right'], unary: ['operator', 'value'], ternary: ['test', 'otherwise', 'then'], match: ['subject', 'arms'],
  assign: ['target', 'value', 'operator', 'byReference', 'yieldsOld'], isset: ['values'], empty: ['value'],
  instanceof: ['value', 'owner'], call: ['start', 'end', 'callee', 'args', 'declaration'],
  methodCall: ['start', 'end', 'receiver', 'name', 'args'], staticCall: ['start', 'end', 'owner', 'name', 'args'],
  new: ['start', 'end', 'owner', 'args'], newAnonymous: ['start', 'end', 'definition', 'args'], closure: ['function'],
  include: ['site', 'path'], eval: ['code'], exit: ['value'], throw: ['value'], unknown: ['parts'],
};

/** Items, arguments, arms, cases and catches have no op, and share one shape. */
const PART_FIELDS = ['value', 'key', 'name', 'spread', 'byReference', 'tests', 'body', 'test', 'variable'];

interface Shape {
  number: number;
  op: string | undefined;
  fields: string[];
}

const PART: Shape = { number: 0, op: undefined, fields: PART_FIELDS };
const SHAPES: Shape[] = [PART, ...Object.entries(FIELDS).map(([op, fields], index) => ({ number: index + 1, op, fields }))];
const SHAPES_BY_OP = new Map(SHAPES.map((shape) => [shape.op, shape]));

function toRows(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(toRows);
  const node = value as Record<string, unknown> & { op?: string };
  const shape = SHAPES_BY_OP.get(node.op) ?? PART;
  const row: unknown[] = [shape.number];
  let gaps = 0;
  for (const field of shape.fields) {
    const content = node[field];
    if (content === undefined) {
      gaps++;
    } else {
      for (; gaps > 0; gaps--) row.push(undefined);
      row.push(toRows(content));
    }
  }
  return row;
}

/** A list holds only rows, so an array that starts with a number is a row. */
function fromRows(value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  if (typeof value[0] !== 'number') return value.map(fromRows);
  const { op, fields } = SHAPES[value[0]] ?? PART;
  const node: Record<string, unknown> = op === undefined ? {} : { op };
  for (let index = 1; index < value.length; index++) {
    if (value[index] !== undefined) node[fields[index - 1] as string] = fromRows(value[index]);
  }
  return node;
}

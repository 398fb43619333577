/** From each offset in one text's facts to that of the same thing in another's. */
export type Shift = ReadonlyMap<number, number>;

/** The fields of facts and load programs that hold offsets. */
export const OFFSET_FIELDS: ReadonlySet<string> = new Set(['start', 'end', 'bodyStart', 'branchEnd', 'offset']);

/** Undefined unless the two say the same, in the same order, and only at other offsets. */
export function shiftBetween(before: unknown, after: unknown): Shift | undefined {
  const shift = new Map<number, number>();
  if (!align(before, after, shift)) return undefined;
  const moved = [...shift].sort(([a], [b]) => a - b).map(([, offset]) => offset);
  return moved.every((offset, index) => offset > (moved[index - 1] ?? -1)) ? shift : undefined;
}

function align(before: unknown, after: unknown, shift: Map<number, number>): boolean {
  if (!isData(before) || !isData(after)) return Object.is(before, after);
  if (Array.isArray(before) && before.length !== after.length) return false;
  return Object.keys({ ...before, ...after }).every((field) => {
    const [from, to] = [before[field], after[field]];
    if (!OFFSET_FIELDS.has(field) || typeof from !== 'number' || typeof to !== 'number') return align(from, to, shift);
    if (!shift.has(from)) shift.set(from, to);
    return shift.get(from) === to;
  });
}

function isData(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

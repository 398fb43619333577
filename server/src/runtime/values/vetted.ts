import { LIMITS } from '../limits.ts';
import { oneOf } from './choice.ts';
import { is, isScalar, patternOf, PhpArray, UNKNOWN, type Value } from './value.ts';

/** Tables of settings are large, and come again with each walk. */
const withoutInput = new WeakSet<PhpArray>();

/** The same value, in which the request data that has been checked is no longer marked as such. */
export function vetted(value: Value, isChecked: (input: string) => boolean): Value {
  // Arrays share their elements, so a few steps can make a vast tree.
  const seen = new Map<PhpArray, PhpArray>();
  let inputs = 0;
  const visit = (one: Value, depth: number): Value => {
    if (isScalar(one)) return one;
    if (is(one, 'array')) return depth < LIMITS.arrayDepth && !withoutInput.has(one) ? visitArray(one, depth + 1) : one;
    if (is(one, 'choice')) {
      const options = one.options.map((option) => visit(option, depth));
      return options.every((option, index) => option === one.options[index]) ? one : oneOf(options);
    }
    if ((!is(one, 'unknown') && !is(one, 'pattern')) || one.input === undefined) return one;
    inputs++;
    return !isChecked(one.input) ? one : is(one, 'pattern') ? patternOf(one.parts, undefined) : UNKNOWN;
  };
  const visitArray = (array: PhpArray, depth: number): Value => {
    const [before, known] = [inputs, seen.get(array)];
    if (known) {
      inputs++;
      return known;
    }
    const changed = [...array.entries].flatMap(([key, element]) => {
      const plain = visit(element, depth);
      return plain === element ? [] : [[key, plain] as const];
    });
    const result = changed.length === 0 ? array : new PhpArray(new Map([...array.entries, ...changed]), array.rest, array.optional);
    if (inputs === before) withoutInput.add(array);
    else seen.set(array, result);
    return result;
  };
  return visit(value, 0);
}

import { buildProgram } from './build.js';
import { mutate } from './mutate.js';
import { seededRandom } from './random.js';

/** A working program with a few slips, which break it about half of the time. No condition in it is unknown. */
export function generate(seed) {
  const random = seededRandom(seed);
  return Array.from({ length: random.between(1, 6) }).reduce((program) => mutate(program, random), buildProgram(random));
}

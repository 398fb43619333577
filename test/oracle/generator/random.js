import { createHash } from 'node:crypto';

/** Choices that depend on the seed alone. */
export function seededRandom(seed) {
  let draws = 0;
  const fraction = () => createHash('md5').update(`${seed} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const between = (low, high) => low + Math.floor(fraction() * (high - low + 1));
  return { between, chance: (probability) => fraction() < probability, pick: (items) => items[between(0, items.length - 1)] };
}

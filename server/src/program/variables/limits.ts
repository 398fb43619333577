/** Each read is weighed against all the code around it, so without these a file with thousands would take quadratic time. */
export const MOST_READS_OF_FILE = 1_000;
export const MOST_READS_OF_VARIABLE = 20;

/** Lets the first reads of a file through. The same read may come again, for another run. */
export function readLimit(): (variable: string, place: string | number) => boolean {
  const places = new Map<string, Set<string | number>>();
  let count = 0;
  return (variable, place) => {
    const seen = places.get(variable) ?? new Set();
    if (seen.has(place)) return true;
    if (seen.size >= MOST_READS_OF_VARIABLE || count >= MOST_READS_OF_FILE) return false;
    places.set(variable, seen.add(place));
    count++;
    return true;
  };
}

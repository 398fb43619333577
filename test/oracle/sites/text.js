/** The site's files, and the place of each statement. With `traced`, PHP prints a statement's index as it comes to it. */
export function render(site, { traced = false } = {}) {
  const places = [];
  const files = Object.fromEntries(Object.entries(site).map(([file, top]) => {
    const lines = ['<?php'];
    const write = (block) => block.forEach((statement, index) => {
      if (statement.given) return lines.push(...statement.given.split('\n'));
      const [first, ...rest] = typeof statement === 'string' ? [statement] : statement;
      lines.push(`${traced ? `\\reach(${places.length}); ` : ''}${first}`);
      places.push({ file, line: lines.length, block, index });
      return rest.forEach((part) => (typeof part === 'string' ? lines.push(part) : write(part)));
    });
    write(top);
    return [file, `${lines.join('\n')}\n`];
  }));
  return { files, places };
}

/** A copy in which the statements with these indexes are gone. With `unwraps`, what stood in their blocks stays. */
export function without(site, indexes, { unwraps = false } = {}) {
  const copy = structuredClone(site);
  const { places } = render(copy);
  for (const { block, index } of [...new Set(indexes)].sort((a, b) => b - a).map((one) => places[one])) {
    block.splice(index, 1, ...unwraps && Array.isArray(block[index]) ? block[index].filter(Array.isArray).flat() : []);
  }
  return copy;
}

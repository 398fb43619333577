export const KINDS = ['class', 'function', 'constant'];
const LINE_LENGTH = 120;

/** The text of names.json: names that share an extension and versions form a group. */
export function formatNames(entries) {
  const groups = new Map();
  for (const { kind, name, extension, since, until, alwaysSince } of entries) {
    const key = `${extension.toLowerCase()} ${since} ${until} ${alwaysSince}`;
    if (!groups.has(key)) groups.set(key, { head: { extension, since, until, alwaysSince }, class: [], function: [], constant: [] });
    groups.get(key)[kind].push(name);
  }
  const formatted = [...groups.keys()].sort().map((key) => {
    const group = groups.get(key);
    const lists = KINDS.filter((kind) => group[kind].length > 0)
      .map((kind) => `"${kind}":[\n${lines(group[kind].sort()).map((line) => JSON.stringify(line)).join(',\n')}\n]`);
    return `${JSON.stringify(group.head).slice(0, -1)},${lists.join(',')}}`;
  });
  return `[\n${formatted.join(',\n')}\n]\n`;
}

/** Breaks lines where the names' beginnings change, so that a new name reflows its neighbours at most. */
function lines(names, depth = 0) {
  const line = names.join(' ');
  if (line.length <= LINE_LENGTH || names.length === 1) return [line];
  const result = [];
  let open = false;
  for (const letter of new Set(names.map((name) => name[depth]))) {
    const part = lines(names.filter((name) => name[depth] === letter), depth + 1);
    if (open && part.length === 1 && result.at(-1).length + part[0].length < LINE_LENGTH) result.push(`${result.pop()} ${part[0]}`);
    else result.push(...part);
    open = part.length === 1;
  }
  return result;
}

/** The text of parameters.json: one function a line. */
export function formatParameters(tables) {
  const rows = (table) => Object.keys(table).sort().map((name) => `${JSON.stringify(name)}:${JSON.stringify(table[name])}`);
  return `{${Object.entries(tables).map(([title, table]) => `"${title}":{\n${rows(table).join(',\n')}\n}`).join(',')}}\n`;
}

import { isRecord, parseJson, propertiesOf, type Property, propertyOf, readJson } from './json-file.ts';

/**
 * The properties of some top-level objects in a JSON file. A tree with positions is slow to build, so it is built for those objects alone
 * where `JSON.parse` confirms that a search has found them.
 */
export function readSections(text: string, names: readonly string[]): Property[][] {
  const whole = parseJson(text);
  const found = isRecord(whole) ? names.map((name) => (Object.hasOwn(whole, name) ? search(text, name, whole[name]) : [])) : undefined;
  if (found?.every((section) => section !== undefined)) return found;
  const { tree } = readJson(text);
  return names.map((name) => propertiesOf(propertyOf(tree, name)?.value));
}

function search(text: string, name: string, expected: unknown): Property[] | undefined {
  const at = text.indexOf(`"${name}"`);
  const start = text.indexOf('{', at);
  const object = text.slice(start, text.indexOf('}', start) + 1);
  if (at < 0 || at !== text.lastIndexOf(`"${name}"`) || !isRecord(expected) || JSON.stringify(parseJson(object)) !== JSON.stringify(expected)) return undefined;
  return propertiesOf(readJson(object).tree).map(({ name: key, ...nodes }) => ({
    name: key, key: { ...nodes.key, offset: start + nodes.key.offset }, value: { ...nodes.value, offset: start + nodes.value.offset },
  }));
}

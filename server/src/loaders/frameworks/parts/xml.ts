export interface Element {
  attributes: ReadonlyMap<string, string>;
  /** What stands between its tags, as it is written. */
  content: string;
}

/** The first element of this name. That is enough for the few settings that Loadstone takes from XML files. */
export function elementIn(xml: string | undefined, name: string): Element | undefined {
  const text = xml?.replace(/<!--[^]*?(-->|$)/g, '') ?? '';
  const tag = new RegExp(`<${name}(\\s[^>]*)?>`).exec(text);
  if (!tag) return undefined;
  const pairs = [...(tag[1] ?? '').matchAll(/\s([\w:-]+)\s*=\s*(["'])(.*?)\2/g)];
  const start = tag.index + tag[0].length;
  return {
    attributes: new Map(pairs.map(([, key = '', , value = '']) => [key, value])),
    content: text.slice(start, Math.max(start, text.indexOf(`</${name}>`, start))),
  };
}

/** Whether the text's first class has this name, as its lines show. It saves the file's tokens, and is wrong only for text that looks like code. */
export function seemsToDeclare(text: string, name: string): boolean {
  const [, namespace = ''] = /^(?:<\?php\s+)?namespace\s+([\w\\]+)\s*[;{]/m.exec(text) ?? [];
  const [, first] = /^(?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum)\s+(\w+)/m.exec(text) ?? [];
  return first !== undefined && name === (namespace === '' ? first : `${namespace}\\${first}`);
}

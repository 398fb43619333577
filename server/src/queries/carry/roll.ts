/** Many names in one text. A change asks for a few of tens of thousands, and a list of them all would take longer to unpack than the rest of the run. */
export type Roll = string & { readonly isRoll: true };

export function rollOf(names: Iterable<string>): Roll {
  return `\0${[...names].join('\0')}\0` as Roll;
}

export function isOn(roll: Roll, name: string): boolean {
  return roll.includes(`\0${name}\0`);
}

/** The same with plain data after each name. */
export type Register<T> = Roll & { readonly holds?: T };

export function registerOf<T extends object>(entries: readonly (readonly [name: string, data: T])[]): Register<T> {
  return rollOf(entries.map(([name, data]) => `${name}\0${JSON.stringify(data)}`));
}

export function lookUp<T>(register: Register<T>, name: string): T | undefined {
  const found = register.indexOf(`\0${name}\0`);
  const start = found + name.length + 2;
  return found < 0 ? undefined : JSON.parse(register.slice(start, register.indexOf('\0', start))) as T;
}

import type { FileFacts } from '../../php/facts.ts';

/** By index, a name for each function that it keeps when others come or go: its own, after those of its class and of the code around it. */
export function functionKeys({ functions, classes }: FileFacts): string[] {
  const keys = functions.map(() => '');
  const counts = new Map<string, number>();
  const around: { end: number; key: string }[] = [];
  for (const [index, { kind, name, owner, start, end }] of [...functions.entries()].slice(1).sort(([, a], [, b]) => a.start - b.start)) {
    while ((around.at(-1)?.end ?? Infinity) <= start) around.pop();
    const stem = `${around.at(-1)?.key ?? ''}/${kind} ${classes[owner ?? -1]?.name ?? ''}::${name}`;
    const count = counts.get(stem) ?? 0;
    counts.set(stem, count + 1);
    around.push({ end, key: (keys[index] = `${stem} ${count}`) });
  }
  return keys;
}

/** Pieces of the rules' examples. */
export const SHOP_MANIFEST = '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}\n';

export function php(...lines: string[]): string {
  return `<?php\n${lines.join('\n')}\n`;
}

/** An example whose fixed form differs in the given files. */
export function example(broken: Record<string, string>, changes: Record<string, string>): { broken: Record<string, string>; fixed: Record<string, string> } {
  return { broken, fixed: { ...broken, ...changes } };
}

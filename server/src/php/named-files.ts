import type { FileFacts } from './facts.ts';
import { NONE } from './empty-facts.ts';
import { ownString } from './own-string.ts';

const ENDING = /\.(?:php|inc)(?=['"])/g;
const LONGEST_NAME = 255;

/** Whether `readNamedFiles` would find it. */
export function isPhpName(name: string): boolean {
  return name.endsWith('.php') || name.endsWith('.inc');
}

/** The same for the quoted text that ends at an offset. */
export function endsInPhpName(text: string, end: number): boolean {
  const dot = end - ".php'".length;
  return text[dot] === '.' && isPhpName(text.slice(dot, end - 1)) && /['"]/.test(text.charAt(end - 1));
}

/** As `cart.php` in `'lib/cart.php'`, wherever that stands: code may hand it to a dynamic include. */
export function readNamedFiles(text: string): FileFacts['namedFiles'] {
  const found: { name: string; offset: number }[] = [];
  for (ENDING.lastIndex = 0; ENDING.test(text);) {
    const end = ENDING.lastIndex;
    const dot = end - '.php'.length;
    let offset = dot - 1;
    while (dot - offset < LONGEST_NAME && /[\w.-]/.test(text.charAt(offset))) offset--;
    if (/['"/]/.test(text.charAt(offset))) found.push({ name: ownString(text.slice(offset + 1, end)), offset });
  }
  return found.length > 0 ? found : NONE;
}

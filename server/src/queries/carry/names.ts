import { distance } from 'fastest-levenshtein';
import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import { shortName } from '../../php/names.ts';
import type { Learnt } from './learnt.ts';

/** Frameworks search all files for these names. */
export const FRAMEWORK_NAME = /^(Zend|CI_|CodeIgniter\\|Yii($|\\))|\\AliasLoader$/i;
/** Fixes offer names that are up to so many letters away. */
const MOST_SLIPS = 3;

/** Whether one could be taken for a slip of the other, or be offered in its place. Both are in lower case. */
export function isNear(doubtful: string, name: string): boolean {
  const [a, b] = [shortName(doubtful), shortName(name)];
  const allowed = Math.min(MOST_SLIPS, Math.ceil(a.length / 3));
  return Math.abs(a.length - b.length) <= allowed && distance(a, b) <= allowed;
}

/** Whether a rule may look for a check of this name, or of any function of its extension. */
export function questionedIn({ questioned }: Learnt): (checked: string) => boolean {
  const extensionOf = (name: string): string | undefined => builtin('function', name, ALL_VERSIONS)?.extension;
  const extensions = new Set(questioned.flatMap((name) =>
    (['class', 'function', 'constant'] as const).flatMap((kind) => builtin(kind, kind === 'constant' ? name.toUpperCase() : name, ALL_VERSIONS)?.extension ?? [])));
  return (checked) => questioned.includes(checked) || extensions.has(extensionOf(checked) ?? '');
}

/** `Shop\` of `Shop\Cart`, and nothing of a global name. */
export function topOf(name: string): string {
  return name.slice(0, name.indexOf('\\') + 1);
}

import { distance } from 'fastest-levenshtein';
import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import { shortName } from '../../php/names.ts';
import type { Learnt } from './learnt.ts';
import { isOn } from './roll.ts';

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
export function isQuestioned({ questioned, extensions }: Learnt, checked: string): boolean {
  return isOn(questioned, checked) || extensions.includes(builtin('function', checked, ALL_VERSIONS)?.extension ?? '');
}

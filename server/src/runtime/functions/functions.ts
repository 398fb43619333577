import { ARRAY_FUNCTIONS } from './arrays.ts';
import { CALLBACK_FUNCTIONS } from './callbacks.ts';
import { CHARACTER_FUNCTIONS } from './characters.ts';
import { FILE_FUNCTIONS } from './files.ts';
import { LOADING_MODELS } from './loading.ts';
import type { Model } from './model.ts';
import { PATH_FUNCTIONS } from './paths.ts';
import { REGEX_FUNCTIONS } from './regex.ts';
import { SORTING_FUNCTIONS } from './sorting.ts';
import { STRING_FUNCTIONS } from './strings.ts';
import { SUBSTRING_FUNCTIONS } from './substrings.ts';
import { TABLE_FUNCTIONS } from './tables.ts';
import { VARIABLE_FUNCTIONS } from './variables.ts';

/** The built-in functions that can take part in making a path or in loading. Any other gives unknown. */
export const FUNCTIONS: ReadonlyMap<string, Model> = new Map(Object.entries({
  ...STRING_FUNCTIONS, ...SUBSTRING_FUNCTIONS, ...PATH_FUNCTIONS, ...REGEX_FUNCTIONS, ...ARRAY_FUNCTIONS, ...CALLBACK_FUNCTIONS,
  ...CHARACTER_FUNCTIONS, ...SORTING_FUNCTIONS, ...TABLE_FUNCTIONS, ...FILE_FUNCTIONS, ...VARIABLE_FUNCTIONS, ...LOADING_MODELS,
}));

/*
 * A program is plain data: an array of files, `{ path, body }`. The first is the entry point. A body is an array of statements:
 *
 *   declare     symbol, form, parents   a class, interface, trait, constant or empty function; a symbol is { type, name }
 *   use         symbol, form
 *   include     keyword, target, style  the style is how the path is written; `helper` hands the path to a helper instead
 *   helper      symbol, form, keyword   a function or method that includes its argument
 *   routine     symbol, form, body      a function, method or constructor
 *   call        symbol, form            runs a routine
 *   guard       symbol, form, body      runs its body unless the symbol exists
 *   bail        symbol                  returns if the symbol exists
 *   branch      holds, form, body, otherwise
 *   loop        form, body              runs twice
 *   autoloader  form                    loads AUTOLOADED/NAME.php
 *   set, read   name, form              a variable; a set gives it the number of its own site
 *   global      name
 *   root                                defines ROOT
 *   return, exit
 *
 * A new kind needs an entry in build.js and in render.js, and one in failures.js if it gives PHP a new way to fail.
 */

export const ENTRY_POINT = 'index.php';
export const AUTOLOADED = 'classes';

/** Every array of statements, outer ones first. */
export function blocksOf(program) {
  const within = (block) => [block, ...block.flatMap(innerBlocks).flatMap(within)];
  return program.flatMap((file) => within(file.body));
}

export function innerBlocks({ body, otherwise }) {
  return [body, otherwise].filter(Boolean);
}

export function statementsOf(program) {
  return blocksOf(program).flat();
}

/** A copy of the program in which `replace(copy of the statement)` stands for the statement. */
export function withReplaced(program, statement, replace) {
  const copy = structuredClone(program);
  const blocks = blocksOf(program);
  const blockIndex = blocks.findIndex((block) => block.includes(statement));
  const index = blocks[blockIndex].indexOf(statement);
  const block = blocksOf(copy)[blockIndex];
  block.splice(index, 1, ...replace(block[index]));
  return copy;
}

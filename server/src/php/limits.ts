/** How deep blocks, brackets and operators may nest. A file past it is skipped. */
export const MAX_NESTING = 250;

/** The same, counting also each link of a chain of `elseif`, of calls or of operators other than `.`. */
export const MAX_CHAIN = 500;

/** An array of nothing but literals that takes more characters than this is unknown, unless it names PHP files. */
export const MAX_DATA_LENGTH = 1_000_000;

/** Past so many existence checks before one line, they count as one check of anything. */
export const MAX_GUARDS = 50;

/** After so many syntax errors the rest of a file is not read. */
export const MAX_SYNTAX_ERRORS = 200;

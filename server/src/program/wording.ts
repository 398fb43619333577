import type { Location } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A comment, for code that is known not to be inside a string. */
export const COMMENT = /\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*(?!.)/g;
/** What may stand between two tokens, as a part of a pattern. */
export const BLANK = String.raw`(?:\s|${COMMENT.source})*`;
/** For any other code. What starts inside a string, as in a pattern for `glob`, seldom ends before the next quote. */
const BLOCK_COMMENT = /\/\*[^'"]*?\*\//g;
/** In characters, with comments. */
const NEARBY = 400;

/** For a pattern that is held against code. */
export function withoutComments(code: string): string {
  return code.replace(BLOCK_COMMENT, '');
}

/** The code that follows a place, as far as a short statement goes. */
export function codeAfter(workspace: Workspace, { file, end }: Location): string {
  return withoutComments(workspace.text(file)?.slice(end, end + NEARBY) ?? '');
}

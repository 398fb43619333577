import type { Span, Suppression } from '../php/facts.ts';
import type { Location } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Fix } from './edit.ts';
import { SourceFile } from './source-file.ts';
import { fixInFile, insert, replace, type Change } from './text/changes.ts';
import { insertAbove, insertBelow, lineStart, matchAt, newlineOf, removeCode, startsLine } from './text/layout.ts';

const MARK = '@loadstone-ignore';

/** Silences one code on the location's line, or for the file where no comment can stand on or above that line. */
export function suppress(workspace: Workspace, { file, start }: Location, code: string): Fix | undefined {
  if (file.endsWith('.json')) return undefined;
  const source = new SourceFile(workspace, file);
  // An editor asks for the title at every move of the cursor, and the tokens of the file are most of that work.
  const isOnLine = hasNameInCode(source, start) || forLine(source, start, code) !== undefined;
  const changes = (): Change[] => [forLine(source, start, code) ?? forFile(source, code) ?? []].flat();
  return isOnLine || changes().length > 0 ? fixInFile(`Ignore ${code} ${isOnLine ? 'on this line' : 'in this file'}`, true, file, changes) : undefined;
}

export function removeSuppression(workspace: Workspace, file: string, suppression: Suppression, code: string): Fix {
  return fixInFile(`Stop ignoring ${code}`, true, file, () => {
    const source = new SourceFile(workspace, file);
    const codes = codesOf(source, suppression);
    const others = suppression.codes.filter((other) => other !== code);
    if (others.length > 0) return [replace(codes, others.join(', '))];
    const comment = source.tokens.find((token) => token.start <= codes.start && codes.start <= token.end) ?? suppression;
    const mark = { start: source.text.lastIndexOf(MARK, codes.start), end: codes.end };
    const holdsMore = /\w/.test(source.text.slice(comment.start, mark.start))
      || /[\r\n][^]*\w/.test(source.text.slice(mark.end, comment.end));
    if (!holdsMore) return removeCode(source.text, [comment]);
    return [replace({ ...mark, start: source.text.slice(0, mark.start).trimEnd().length }, '')];
  });
}

/** A line with a name has room for a comment, unless a string interpolates that name. An interpolation holds no end of a statement. */
function hasNameInCode({ text, facts }: SourceFile, offset: number): boolean {
  const line = lineStart(text, offset);
  const end = line + (matchAt(/[^\r\n]*/y, text, line)?.length ?? 0);
  const name = facts.references.find(({ start }) => line <= start && start < end)?.start;
  if (name === undefined) return false;
  const opening = Math.max(text.lastIndexOf('{$', name), text.lastIndexOf('${', name));
  return opening < 0 || /;\s/.test(text.slice(opening, name));
}

function forLine(source: SourceFile, offset: number, code: string): Change | undefined {
  const { text } = source;
  const line = lineStart(text, offset);
  const end = line + (matchAt(/[^\r\n]*/y, text, line)?.length ?? 0);
  const present = source.facts.suppressions.find(({ reach, start, end: commentEnd }) => (reach === 'line'
    ? line <= start && start < end
    : reach === 'next-line' && /^[ \t]*(?:\r\n?|\n)$/.test(text.slice(commentEnd, line))));
  if (present) return insert(codesOf(source, present).end, `, ${code}`);

  const tokens = source.tokens.filter((token) => token.end > line && token.start <= end);
  const [first] = tokens;
  const isCodeLine = first && first.start >= line && first.kind !== 'markup' && first.text !== '<?=' && startsLine(text, first.start);
  if (isCodeLine) return insertAbove(text, first.start, [`// ${MARK} ${code}`]);

  // The line starts in markup, a string or a comment, so the comment goes between two of its tokens.
  const comment = `/* ${MARK} ${code} */`;
  const inCode = tokens.filter((token) => token.kind !== 'markup' && token.kind !== 'comment');
  const next = inCode.find((token) => token.start >= line && token.text !== '<?=');
  if (next) return insert(next.start, `${/\s/.test(text.charAt(next.start - 1)) ? '' : ' '}${comment} `);
  const last = inCode.findLast((token) => token.end <= end);
  return last && insert(last.end, ` ${comment}`);
}

function forFile(source: SourceFile, code: string): Change | undefined {
  const { text } = source;
  const present = source.facts.suppressions.find(({ reach }) => reach === 'file');
  if (present) return insert(codesOf(source, present).end, `, ${code}`);
  const [first] = source.tokens;
  const tag = /<\?php(?=\s)/gi;
  tag.lastIndex = first?.kind === 'markup' ? first.end : 0;
  const opening = tag.exec(text);
  const comment = `${MARK}-file ${code}`;
  if (!opening || source.tokens.some((token) => token.start < opening.index && opening.index < token.end)) {
    return text === '' ? undefined : insert(first?.start ?? 0, `<?php /* ${comment} */ ?>${newlineOf(text)}`);
  }
  const hasOwnLine = matchAt(/[ \t]*[\r\n]/y, text, tag.lastIndex) !== undefined;
  return insertBelow(text, tag.lastIndex, [hasOwnLine ? `// ${comment}` : `/* ${comment} */`]);
}

/** The list of codes in a suppression's comment. */
function codesOf(source: SourceFile, suppression: Suppression): Span {
  const match = /(@loadstone-ignore(?:-file)?[ \t]*)((?:[\w-]+(?:[ \t]*,[ \t]*[\w-]+)*)?)/.exec(source.slice(suppression));
  const start = suppression.start + (match ? match.index + (match[1]?.length ?? 0) : 0);
  return { start, end: start + (match?.[2]?.length ?? 0) };
}

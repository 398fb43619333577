import { distance } from 'fastest-levenshtein';
import { basename, child, dirname } from '../host/paths.ts';
import type { Reference } from '../php/facts.ts';
import { isPhpName } from '../php/named-files.ts';
import { isLoadingUse, namespaceOf } from '../php/names.ts';
import type { Attempt } from '../runtime/loader.ts';
import { codeAfter, codeBefore, isInComment } from '../workspace/wording.ts';
import type { Declared, Workspace } from '../workspace/workspace.ts';
import { usesByName } from './file-tables.ts';
import type { Gap } from './gaps.ts';
import type { Mention } from './mentions.ts';
import type { Surveyed } from './surveyed.ts';

/** In characters. */
const SAME_STATEMENT = 200;
const NEARBY = 2_000;
/** The start of a call, up to the argument that names the file which it writes. A program's own helper is known by its name. */
const WRITING = String.raw`\b(?:(?:file_put_contents|(?:save|write)_?(?:to_?)?file|file_?(?:save|write))\s*\(|(?:copy|rename)\s*\((?:[^;,()]|\([^;,()]*\))*,|(?<open>fopen)\s*\()`;
/** A comma may stand only within a further call, which may be the one that has the name. */
const OPEN_ARGUMENT = new RegExp(String.raw`${WRITING}(?:[^;,()]|\((?:[^;()]|\([^;()]*\))*\))*(?:\([^;)]*)?$`, 'i');
const ASSIGNED = /\$(\w+)\s*=(?![=>])[^;]*$/;
const WRITE_MODE = /^\s*,\s*['"][waxc]/;
const SLIP = 2;

const writers = new WeakMap<Surveyed['survey'], Map<string, string | undefined>>();

/** A file whose code writes one of this name, as an installer does the settings. Only where the workspace has no file that may be meant. */
export function writerOf(program: Surveyed, missing: string): string | undefined {
  const { workspace, survey } = program;
  const { patterns, mentions } = survey;
  const name = basename(missing);
  if (!isPhpName(name) || patterns.files(`*/${name}`).length > 0) return undefined;
  const known = writers.get(survey) ?? new Map<string, string | undefined>();
  writers.set(survey, known);
  if (!known.has(name)) known.set(name, mentions.ofName(missing).find((one) => !workspace.isTest(one.file) && isWrittenAt(program, one, name))?.file);
  const isSlip = (): boolean => workspace.host.list(dirname(missing)).some((entry) => distance(entry.name, name) <= SLIP);
  return known.get(name) === undefined || isSlip() ? undefined : known.get(name);
}

/** The declaration is conditional, and shortly before it the code names a file that is not there until the program has written it. */
export function awaitsWrittenFile(program: Surveyed, { file, declaration: { conditional, start } }: Declared): boolean {
  const { workspace } = program;
  const last = conditional ? workspace.facts(file).namedFiles.findLast(({ offset }) => offset < start) : undefined;
  return last !== undefined && workspace.distance(file, last.offset, start) < SAME_STATEMENT && writerOf(program, child(dirname(file), last.name)) !== undefined;
}

/** Git ignores every place that the project's own rules have for a class, so an installer or a generator writes it. */
export function ignoredPlaceAmong(workspace: Workspace, tried: readonly Attempt[]): Gap | undefined {
  const own = tried.filter(({ path, loader }) => /^PSR-/.test(loader) && workspace.isOwn(path));
  const isIgnored = own.every(({ path, outcome }) => outcome === 'missing' && workspace.isIgnoredByGit(path));
  return own[0] && isIgnored ? { reason: `git ignores ${workspace.relative(own[0].path)}, so each installation brings its own`, isNarrow: true } : undefined;
}

/**
 * A generator writes several classes into one file, as a parser and its exception. So a class that the file never loads itself may come
 * with one of the same namespace that it has loaded above, and whose place git ignores.
 */
export function generatedBeside({ workspace, composers }: Surveyed, file: string, name: string): Gap | undefined {
  const uses = usesByName(workspace.facts(file));
  const own = uses.get(name) ?? [];
  if (own.length === 0 || own.some(({ use }) => isLoadingUse(use))) return undefined;
  // Any new use of a class may change the answer.
  workspace.readings?.noteText(file);
  for (const [other, references] of uses) {
    const isLoadedAbove = ({ start, within }: Reference): boolean =>
      references.some((one) => one.kind === 'class' && isLoadingUse(one.use) && one.within === within && one.start < start);
    if (namespaceOf(other) !== namespaceOf(name) || !own.every(isLoadedAbove)) continue;
    const gap = ignoredPlaceAmong(workspace, composers.loading(file).flatMap((composer) => composer.find(other, []).tried));
    if (gap) return gap;
  }
  return undefined;
}

/** The name stands in the call, or is given to a variable that does. */
function isWrittenAt({ workspace }: Surveyed, { file, offset }: Mention, name: string): boolean {
  if (isInComment(workspace, file, offset)) return false;
  const end = offset + `/${name}'`.length;
  const [before, after] = [codeBefore(workspace, { file, start: offset }, SAME_STATEMENT), codeAfter(workspace, { file, end }, NEARBY)];
  const writes = (call: RegExpMatchArray, rest: string): boolean => call.groups?.open === undefined || WRITE_MODE.test(rest);
  const call = OPEN_ARGUMENT.exec(before);
  if (call) return writes(call, after);
  const variable = /^\s*;/.test(after) ? ASSIGNED.exec(before)?.[1] : undefined;
  if (variable === undefined) return false;
  const [held = ''] = after.split(new RegExp(String.raw`\$${variable}\s*=(?![=>])`), 1);
  return [...held.matchAll(new RegExp(String.raw`${WRITING}\s*\$${variable}(?=\s*[,)])`, 'gi'))].some((use) => writes(use, held.slice(use.index + use[0].length)));
}

import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { Reference } from '../php/facts.ts';
import { lowerCase, namesTried, shortName } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Fix } from './edit.ts';
import { isSameName } from './naming/block-scope.ts';
import { nearSpellings, sameShortName } from './naming/candidates.ts';
import { createClassFixes } from './naming/create-class.ts';
import { rewriteBlock } from './naming/rewrite-block.ts';
import { SourceFile } from './source-file.ts';
import { fixInFile, type Change } from './text/changes.ts';

const MOST_IMPORTS = 8;
/** These uses of a missing class do not fail, so the program may have been running on that. */
const QUIET_USES: ReadonlySet<Reference['use']> = new Set(['catch', 'instanceof', 'attribute', 'class-name', 'import']);

/** For a name that nothing declares: import one that ends the same, correct its spelling, or create it. */
export function unresolvedNameFixes(program: Program, file: string, reference: Reference): Fix[] {
  const source = new SourceFile(program.workspace, file);
  const isQualified = source.slice(reference).includes('\\') && reference.use !== 'import';
  const namesakes = sameShortName(program, file, reference).slice(0, MOST_IMPORTS);
  const isCertain = namesakes.length === 1 && !QUIET_USES.has(reference.use);
  // What another version of PHP has is no slip of the pen.
  const isSpeltRight = builtin(reference.kind, reference.fallback ?? reference.name, ALL_VERSIONS)?.byPrefix === false;
  const spellings = isSpeltRight ? [] : nearSpellings(program, file, reference);
  const fix = (title: string, safe: boolean, name: string): Fix => fixInFile(title, safe, file, () => pointAt(source, reference, name));
  return [
    ...namesakes.map((name) => fix(`${isQualified ? 'Change to' : 'Import'} ${name}`, isCertain, name)),
    ...spellings.map(({ name, needsChoice }) => ({ ...fix(`Change to ${isQualified ? name : shortName(name)}`, false, name), needsChoice })),
    ...createClassFixes(program, source, reference),
  ];
}

/** Corrects a name's letter case wherever the file has it wrong, which may be in an import. */
export function respellName(program: Program, file: string, reference: Reference, correctName: string): Fix[] {
  if (reference.name === correctName) return [];
  const source = new SourceFile(program.workspace, file);
  const isSafe = lowerCase(reference.name) === lowerCase(correctName);
  return [fixInFile(`Respell as ${correctName}`, isSafe, file, () => pointAt(source, reference, correctName))];
}

/** Makes every use of the reference's name in its namespace block mean another name. */
function pointAt(source: SourceFile, reference: Reference, name: string): Change[] {
  const block = source.blockAt(reference.start);
  const isMeant = (other: Pick<Reference, 'kind' | 'name'>): boolean => (
    other.kind === reference.kind && isSameName(other.kind, other.name, reference.name));
  const isGlobalFunction = namesTried(reference).length > 1 && !name.includes('\\');
  const changes = rewriteBlock(source, block, {
    namespace: block.name,
    ofImport: (item) => (isMeant(item) ? name : undefined),
    ofSite: (site) => {
      if (site.origin === 'declaration' || !isMeant(site)) return { name: site.name, renamed: false };
      return isGlobalFunction ? undefined : { name, renamed: true };
    },
  });
  const calls = isGlobalFunction ? block.names.filter((site) => site.origin === 'code' && isMeant(site)) : [];
  return [...changes, ...calls.map(({ start, end }) => ({ start, end, text: name }))];
}

import { distance } from 'fastest-levenshtein';
import { builtin } from '../../php/builtins/builtins.ts';
import type { Declaration, Reference, SymbolKind, Use } from '../../php/facts.ts';
import { lowerCase, namespaceOf, namesTried, shortName } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import { isSlipAway, soleNearest } from '../text/slips.ts';
import { knownNames } from './known-names.ts';

const MOST_SPELLINGS = 3;
const KEYWORDS_FOR: Partial<Record<Use, readonly Declaration['keyword'][]>> = {
  new: ['class'],
  attribute: ['class'],
  implements: ['interface'],
  trait: ['trait'],
  extends: ['class', 'interface'],
  catch: ['class', 'interface'],
};

/** The names that the file could import for the reference, best first. */
export function sameShortName(program: Program, file: string, reference: Reference): string[] {
  const short = lowerCase(shortName(reference.name));
  const written = lowerCase(`\\${program.workspace.text(file)?.slice(reference.start, reference.end)}`);
  const ranked = knownNames(program, file, reference.kind).withShortName(short)
    .filter((name) => lowerCase(name) !== lowerCase(reference.name) && suits(program, file, reference, name))
    .map((name) => ({
      name,
      rank: [
        Number(lowerCase(`\\${name}`).endsWith(written)),
        Number(!/(?:^|\\)(?:Tests?|Fixtures?|Stubs?)\\/i.test(name)),
        originRank(program, file, reference.kind, name),
        sharedDepth(name, reference.name),
        -name.split('\\').length,
      ],
    }));
  ranked.sort((a, b) => a.rank.map((value, index) => (b.rank[index] ?? 0) - value).find((gap) => gap !== 0) ?? 0);
  return ranked.map(({ name }) => name);
}

/** Names of the same namespace, or imported ones, that are a slip of the finger away, nearest first. */
export function nearSpellings(program: Program, file: string, reference: Reference): { name: string; needsChoice: boolean }[] {
  const short = lowerCase(shortName(reference.name));
  const namespaces = namesTried(reference).map((name) => lowerCase(namespaceOf(name)));
  const known = knownNames(program, file, reference.kind);
  const imported = program.workspace.facts(file).references.filter(({ use }) => use === 'import')
    .flatMap(({ name }) => known.withShortName(lowerCase(shortName(name))).filter((other) => other === name));
  const gapTo = (name: string): number => distance(short, lowerCase(shortName(name)));
  const isNear = (name: string): boolean => isSlipAway(short, lowerCase(shortName(name)));
  const family = absentFamilyOf(program, file, reference);
  const names = [...new Set([...imported.filter(isNear), ...namespaces.flatMap((namespace) => known.near(namespace, short))])]
    .filter((name) => gapTo(name) > 0 && suits(program, file, reference, name) && !isDropped(program, file, reference.kind, name))
    .filter((name) => family === undefined || lowerCase(shortName(name)).startsWith(family))
    .sort((a, b) => gapTo(a) - gapTo(b));
  const meant = soleNearest(short, names, (name) => lowerCase(shortName(name)));
  return [...new Set([meant ?? [], names].flat())].slice(0, MOST_SPELLINGS).map((name) => ({ name, needsChoice: name !== meant }));
}

/** The prefix, as `fbsql_`, under which the file calls several functions that nothing declares. They are an extension's or a library's, and no slips. */
function absentFamilyOf({ names }: Program, file: string, reference: Reference): string | undefined {
  const short = lowerCase(shortName(reference.name));
  const prefix = reference.kind === 'function' ? /^_*[^_]+_/.exec(short)?.[0] : undefined;
  const isKin = (other: string): boolean => prefix !== undefined && other !== short && other.startsWith(prefix);
  const hasKin = prefix !== undefined && names.usedIn(file)
    .some(({ reference: other, verdict }) => verdict.is === 'undeclared' && other.kind === 'function' && isKin(lowerCase(shortName(other.name))));
  return hasKin ? prefix : undefined;
}

/** Only the older ones of the project's PHP versions have it. */
function isDropped({ workspace }: Program, file: string, kind: SymbolKind, name: string): boolean {
  const range = workspace.projectOf(file).phpVersions;
  return (builtin(kind, name, range)?.until ?? range.highest) < range.highest && workspace.declarationsOf(kind, name).length === 0;
}

/** An interface is no candidate for `new`. */
function suits(program: Program, file: string, { kind, use, start }: Reference, name: string): boolean {
  const keywords = KEYWORDS_FOR[use];
  const declarations = program.workspace.declarationsOf(kind, name);
  return declarations.length === 0 || declarations.some(({ file: other, declaration: { keyword, statement } }) => {
    const isItself = other === file && statement.start <= start && start < statement.end
      && ['extends', 'implements', 'trait'].includes(use);
    return !isItself && program.canMeet(file, other) && (!keywords || keyword === 'class_alias' || keywords.includes(keyword));
  });
}

/** PHP's global names, then the workspace's own, then the packages' and extensions'. */
function originRank({ workspace }: Program, file: string, kind: SymbolKind, name: string): number {
  if (!name.includes('\\') && builtin(kind, name, workspace.projectOf(file).phpVersions)) return 2;
  return Number(workspace.declarationsOf(kind, name).some((declared) => workspace.isOwn(declared.file)));
}

function sharedDepth(a: string, b: string): number {
  const parts = b.split('\\');
  return [...a.split('\\'), ''].findIndex((part, index) => part !== parts[index]);
}

import { distance } from 'fastest-levenshtein';
import { builtin, builtinNames } from '../../php/builtins/builtins.ts';
import type { Declaration, Reference, SymbolKind, Use } from '../../php/facts.ts';
import { lowerCase, namespaceOf, namesTried, shortName } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';

const MOST_SPELLINGS = 3;
const KEYWORDS_FOR: Partial<Record<Use, readonly Declaration['keyword'][]>> = {
  new: ['class'], attribute: ['class'], implements: ['interface'], trait: ['trait'], extends: ['class', 'interface'], catch: ['class', 'interface'],
};

/** The names that the file could import for the reference, best first. */
export function sameShortName(program: Program, file: string, reference: Reference): string[] {
  const short = lowerCase(shortName(reference.name));
  const written = lowerCase(`\\${program.workspace.text(file)?.slice(reference.start, reference.end)}`);
  const ranked = knownNames(program, file, reference.kind, (name) => name.length >= short.length && lowerCase(shortName(name)) === short)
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
  return ranked.sort((a, b) => a.rank.map((value, index) => (b.rank[index] ?? 0) - value).find((gap) => gap !== 0) ?? 0).map(({ name }) => name);
}

/** Names of the same namespace, or imported ones, that are a slip of the finger away, nearest first. */
export function nearSpellings(program: Program, file: string, reference: Reference): string[] {
  const short = lowerCase(shortName(reference.name));
  const allowed = Math.min(3, Math.ceil(short.length / 3));
  const namespaces = namesTried(reference).map((name) => lowerCase(namespaceOf(name)));
  const imported = new Set(program.workspace.facts(file).references.filter(({ use }) => use === 'import').map(({ name }) => name));
  const gapTo = (name: string): number => distance(short, lowerCase(shortName(name)));
  const isInReach = (name: string): boolean => imported.has(name) || namespaces.includes(lowerCase(namespaceOf(name)));
  return knownNames(program, file, reference.kind, (name) => isInReach(name) && gapTo(name) > 0 && gapTo(name) <= allowed)
    .filter((name) => suits(program, file, reference, name))
    .sort((a, b) => gapTo(a) - gapTo(b))
    .slice(0, MOST_SPELLINGS);
}

function knownNames(program: Program, file: string, kind: SymbolKind, accepts: (name: string) => boolean): string[] {
  const { workspace } = program;
  const declared = [...workspace.declaredNames(kind)].filter(accepts).flatMap((name) => workspace.declarationsOf(kind, name))
    .filter((other) => other.file === file || program.canMeet(file, other.file));
  const mapped = kind === 'class' ? program.composers.loading(file).flatMap((project) => [...project.classmap().keys()].filter(accepts)) : [];
  const builtins = builtinNames(kind, workspace.projectOf(file).phpVersions).filter(accepts);
  return [...new Set([...declared.map(({ declaration }) => declaration.name), ...mapped, ...builtins])].sort();
}

/** An interface is no candidate for `new`. */
function suits({ workspace }: Program, file: string, { kind, use, start }: Reference, name: string): boolean {
  const keywords = KEYWORDS_FOR[use];
  return workspace.declarationsOf(kind, name).every(({ file: other, declaration: { keyword, statement } }) => {
    const isItself = other === file && statement.start <= start && start < statement.end && ['extends', 'implements', 'trait'].includes(use);
    return !isItself && (!keywords || keyword === 'class_alias' || keywords.includes(keyword));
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

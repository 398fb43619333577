import type { Fix } from '../../fixes/edit.ts';
import { renameToPathFixes } from '../../fixes/match-path.ts';
import { unresolvedNameFixes } from '../../fixes/names.ts';
import { ALL_VERSIONS, builtin, formatVersion } from '../../php/builtins/builtins.ts';
import type { Reference, SymbolKind } from '../../php/facts.ts';
import { isLoadingUse, lowerCase, namespaceOf, shortName } from '../../php/names.ts';
import { usedPrefixes, usesByName } from '../../program/file-tables.ts';
import { Prefixes } from '../../program/prefixes.ts';
import type { Program } from '../../program/program.ts';
import { isMisspelling } from '../../program/slips.ts';
import type { Verdict } from '../../program/verdict.ts';
import { locate } from '../../workspace/location.ts';
import type { Finding } from '../rule.ts';
import { encodingClash } from './encodings.ts';
import { mostTelling, rulesTried, whereItLooks } from './evidence.ts';

/** PhpStorm brings these for its own analysis, and no program asks for them. */
const EDITOR_ATTRIBUTE = /^JetBrains\\PhpStorm\\(ArrayShape|Deprecated|ExpectedValues|FileReference|Immutable|Language|NoReturn|ObjectShape|Pure)$/i;

const classPrefixes = new WeakMap<readonly string[], Prefixes>();

/** The references of one kind to names that nothing declares. */
export function* undeclaredNames(file: string, program: Program, kind: SymbolKind): Generator<Finding> {
  for (const { reference, verdict } of program.names.usedIn(file)) {
    if (reference.kind !== kind || verdict.is !== 'undeclared' || isGuarded(program, file, reference)) continue;
    // Code has `#[Override]` and its kin for later versions, and an earlier one passes over them.
    if (reference.use === 'attribute' && builtin(kind, reference.name, ALL_VERSIONS)) continue;
    if ((reference.use === 'attribute' || reference.use === 'import') && EDITOR_ATTRIBUTE.test(reference.name)) continue;
    if (reference.use === 'import' && isHarmlessImport(program, file, reference)) continue;
    yield {
      location: locate(file, reference),
      message: `Nothing declares the ${kind} \`${reference.name}\`${causeOf(program, file, reference, verdict)}.`,
      severity: isLoadingUse(reference.use) ? 'error' : isHarmless(program, file, reference) ? 'hint' : 'warning',
      related: rulesTried(program, verdict.tried),
      fixes: () => fixesFor(program, file, reference, verdict),
    };
  }
}

/** A check of something else does not excuse a slip in one of the workspace's own names. */
export function isGuarded({ guards, workspace }: Program, file: string, reference: Reference): boolean {
  return guards.cover(file, reference) && (guards.coverByName(file, reference) || !isMisspelling(workspace, file, reference.kind, reference.name));
}

/** Tests spell the names of classes that are missing on purpose with `::class`. */
function isHarmless({ workspace }: Program, file: string, { use }: Reference): boolean {
  return use === 'import' || (use === 'class-name' && workspace.isTest(file));
}

/** Where the file at the name's path has a misplaced class, that class is the one to mend. */
function fixesFor(program: Program, file: string, reference: Reference, { tried }: Verdict): Fix[] {
  const misplaced = tried.flatMap(({ path, outcome }) => (outcome === 'declares-other' ? (program.placement.misplaced(path) ?? []) : []))[0];
  return misplaced ? renameToPathFixes(program, misplaced.declared, misplaced.rule) : unresolvedNameFixes(program, file, reference);
}

function causeOf(program: Program, file: string, reference: Reference, { tried }: Verdict): string {
  const { kind, name, fallback = name } = reference;
  const range = program.workspace.projectOf(file).phpVersions;
  const known = builtin(kind, fallback, ALL_VERSIONS);
  if (known) return known.since > range.highest
    ? `: PHP has it only since ${formatVersion(known.since)}`
    : `: PHP had it only up to ${formatVersion(known.until)}`;
  const declarerOf = (other: string): string | undefined => program.workspace.declarationsOf(kind, other).map((one) => program.workspace.relative(one.file))[0];
  const clash = encodingClash(name, declarerOf) ?? encodingClash(fallback, declarerOf);
  if (clash !== undefined) return `: ${clash}`;
  const isGlobal = builtin(kind, shortName(name), range) !== undefined || program.workspace.declarationsOf(kind, shortName(name)).length > 0;
  if (kind === 'class' && isGlobal && program.workspace.facts(file).namespaces.some((own) => own.name === namespaceOf(name))) {
    return `: in the namespace \`${namespaceOf(name)}\`, the global \`${shortName(name)}\` needs an import or a leading backslash`;
  }
  const attempt = mostTelling(program, tried);
  return attempt ? `: ${whereItLooks(program, attempt)}` : '';
}

/** It names a namespace, or something that the file checks for before using it. */
function isHarmlessImport(program: Program, file: string, { name }: Reference): boolean {
  const prefix = `${lowerCase(name)}\\`;
  const facts = program.workspace.facts(file);
  if (usedPrefixes(facts).has(prefix) || usesByName(facts).get(name)?.some((use) => program.guards.cover(file, use))) return true;
  const classes = program.workspace.declaredNames('class');
  const declared = classPrefixes.get(classes) ?? new Prefixes(classes.map(lowerCase));
  classPrefixes.set(classes, declared);
  return declared.has(prefix);
}

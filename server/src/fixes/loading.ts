import { dirname } from '../host/paths.ts';
import type { Reference } from '../php/facts.ts';
import { namesTried, symbolKey } from '../php/names.ts';
import type { TopStatement } from '../php/top-statements.ts';
import type { Program } from '../program/program.ts';
import type { Fix, TextChange } from './edit.ts';
import { pathFromDir } from './paths/write-path.ts';
import { SourceFile } from './source-file.ts';
import { combine, contains, inFile } from './text/changes.ts';
import { addOnce, loadedBy } from './include-sites.ts';
import { addStatement, isHead, statementsBefore } from './text/statements.ts';

export { moveClassToOwnFile } from './move-class.ts';
export { moveCodeBefore, moveIncludeBefore } from './move-up.ts';

/** Adds a `require_once` of the target above the reference, and below whatever the target needs. */
export function addRequire(program: Program, file: string, reference: Reference, target: string): Fix[] {
  const { workspace } = program;
  if (target === file) return [];
  const isAutoloader = program.composers.forAutoloadFile(target) !== undefined;
  // An include without `_once` would fail, or warn of a constant, if it came second.
  const repeats = isAutoloader || workspace.facts(target).declarations.every(({ conditional }) => conditional) ? [] : program.includers(target)
    .filter((includer) => workspace.isOwn(includer.file))
    .filter((includer) => !workspace.facts(includer.file).includes[includer.site]?.keyword.endsWith('_once'));
  return [{
    title: `Add require_once of ${workspace.relative(target)}`,
    safe: !isAutoloader && repeats.length === 0 && onlyDeclares(program, target),
    edit: () => {
      const source = new SourceFile(workspace, file);
      if (source.facts.hasSyntaxError) throw source.syntaxError();
      const before = statementsBefore(source, reference.start);
      const below = before[isAutoloader ? headLength(source, before) - 1 : lastNeeded(program, source, before, target)];
      const line = `require_once ${pathFromDir(dirname(file), target)};`;
      const onces = repeats.flatMap((includer): TextChange[] => {
        const site = workspace.facts(includer.file).includes[includer.site];
        return site && !site.valueUsed ? inFile(includer.file, [addOnce(workspace.text(includer.file) ?? '', site)]) : [];
      });
      return combine({ changes: [...inFile(file, addStatement(source, below, line)), ...onces] });
    },
  }];
}

/** An import that stands below other code is no part of the head. */
function headLength(source: SourceFile, statements: readonly TopStatement[]): number {
  const firstCode = statements.findIndex((statement) => !isHead(source, statement) && !/^(?:require|include)/.test(statement.keyword));
  const isLateImport = ({ keyword }: TopStatement, index: number): boolean => keyword === 'use' && firstCode >= 0 && index > firstCode;
  return statements.findLastIndex((statement, index) => isHead(source, statement) && !isLateImport(statement, index)) + 1;
}

/** The index of the last statement to stay above: the file's head, its leading includes, and what supplies the target's names or paths. */
function lastNeeded(program: Program, source: SourceFile, statements: readonly TopStatement[], target: string): number {
  const { workspace } = program;
  const needs = new Set(workspace.facts(target).references.filter(({ within }) => within === 0)
    .flatMap((reference) => namesTried(reference).map((name) => symbolKey(reference.kind, name))));
  needs.add(workspace.facts(target).signs.accessGuard ?? '');
  const supplies = (file: string, within?: TopStatement): boolean => {
    const { declarations, functions } = workspace.facts(file);
    const declared = declarations.filter((one) => !within || (contains(within, one) && one.hoisted !== 'always'));
    return declared.some(({ kind, name }) => needs.has(symbolKey(kind, name)))
      || (!within && (file.endsWith('/autoload.php') || functions[0]?.registersLoader === true));
  };
  const targetsOf = (statement: TopStatement): string[] => source.facts.includes
    .flatMap((site, index) => (site.within === 0 && contains(statement, site) ? program.includeTargets(source.file, index) : []));

  let last = headLength(source, statements) - 1;
  while (/^(?:(?:require|include)(?:_once)?|define)$/.test(statements[last + 1]?.keyword ?? '')) last++;
  return Math.max(last, statements.findLastIndex((statement) => supplies(source.file, statement)
    || /^\\?(?:spl_autoload_register|chdir|set_include_path)$/.test(statement.keyword)
    || [...loadedBy(program, targetsOf(statement))].some((file) => supplies(file))));
}

/** Loading the file can do no harm: it runs nothing, needs no parent that may be missing, and takes no name twice. */
function onlyDeclares(program: Program, target: string): boolean {
  const { signs, declarations, hasSyntaxError } = program.workspace.facts(target);
  if (hasSyntaxError || signs.firstStatement || signs.strayOutput.length > 0) return false;
  return declarations.every(({ kind, name, hoisted, keyword }) => (
    (hoisted === 'always' || keyword === 'const') && program.workspace.declarationsOf(kind, name).length === 1));
}

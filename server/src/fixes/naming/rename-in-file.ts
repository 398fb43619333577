import type { NameSite, NamespaceBlock } from '../../php/name-sites.ts';
import { qualify, shortName } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import { FixRefused, type Edit } from '../edit.ts';
import type { SourceFile } from '../source-file.ts';
import { inFile, replace } from '../text/changes.ts';
import { BlockScope } from './block-scope.ts';
import { namespaceConstantChanges, stringChanges } from './name-strings.ts';
import { oldConstructorChanges } from './old-constructors.ts';
import type { RenamePlan } from './rename-plan.ts';
import { rewriteBlock, type Meaning } from './rewrite-block.ts';

/** All that a set of renames changes in one file. */
export function renameInFile(program: Program, plan: RenamePlan, source: SourceFile): Edit {
  const { file, names } = source;
  if (names.hasSyntaxError) {
    const words = new Set(source.tokens.flatMap((token) => (token.kind === 'markup' ? [] : token.text.split(/[^\w\x80-\uffff]+/))));
    const isAffected = plan.renames
      .some(({ declaration: { kind, name } }) => words.has(shortName(name)) && plan.renameOf(file, kind, name));
    if (isAffected) throw source.syntaxError();
    return { changes: [] };
  }
  const changes = names.blocks.flatMap((block) => {
    const [before, after] = [BlockScope.of(block), new BlockScope(plan.namespaceOf(block))];
    return [
      ...rewriteBlock(source, block, {
        namespace: after.namespace,
        ofSite: (site) => meaningOf(plan, file, site, before, after),
        ofImport: (item) => plan.renameOf(file, item.kind, item.name)?.to,
      }),
      ...stringChanges(plan, source, block),
      ...namespaceConstantChanges(plan, source, block),
    ];
  });
  const edit = { changes: inFile(file, [...changes, ...oldConstructorChanges(program, plan, source)]) };
  const moved = names.blocks.find((block) => plan.namespaceOf(block) !== block.name);
  return moved ? withValidNamespace(program, source, moved, plan.namespaceOf(moved), edit) : edit;
}

function meaningOf(plan: RenamePlan, file: string, site: NameSite, before: BlockScope, after: BlockScope): Meaning | undefined {
  const { kind, text, start, fallback } = site;
  const name = fallback === undefined || plan.existsBefore(file, kind, site.name) ? site.name : fallback;
  const to = plan.renameOf(file, kind, name)?.to;
  const isImported = before.importUsed(kind, text, start) !== undefined;
  const meaning = { name: to ?? name, renamed: to !== undefined };
  if (site.origin === 'declaration') return meaning;

  const fallsBack = kind !== 'class' && meaning.name === text && !isImported;
  if (fallsBack && !plan.existsAfter(file, kind, qualify(after.namespace, text))) return undefined;
  if (to !== undefined || isImported || before.namespace === after.namespace || plan.existsBefore(file, kind, name)) return meaning;

  // Nothing known has the name. It may be a new neighbour, a word in a docblock, or declared outside the workspace.
  if (site.origin !== 'code' || plan.existsAfter(file, kind, after.resolve(kind, text, start))) return undefined;
  return before.namespace === '' || plan.staysInhabited(before.namespace) ? meaning : undefined;
}

/** PHP allows no output before a `namespace` statement, and no global code between unbraced ones. */
function withValidNamespace(program: Program, source: SourceFile, block: NamespaceBlock, namespace: string, edit: Edit): Edit {
  const path = program.workspace.relative(source.file);
  if (namespace === '' && !block.braced && source.names.blocks.length > 1) {
    throw new FixRefused(`${path} has several \`namespace\` statements, so one of them cannot go.`);
  }
  if (block.statement) return edit;
  const [first] = source.tokens;
  const space = first?.kind === 'markup' ? [replace(first, '')] : [];
  const hasMark = program.workspace.encoding(source.file) === 'utf8-bom';
  return { changes: [...edit.changes, ...inFile(source.file, space)], saveAsUtf8: hasMark ? [source.file] : [] };
}

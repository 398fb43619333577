import { basename } from '../host/paths.ts';
import type { Span } from '../php/facts.ts';
import type { TopStatement } from '../php/top-statements.ts';
import type { Program } from '../program/program.ts';
import { leaksOf } from '../program/variables/leaks.ts';
import { includersOf } from '../program/variables/sources.ts';
import type { Access, Usage } from '../runtime/scopes/access.ts';
import { accessesOf, usageOf } from '../runtime/scopes/usage.ts';
import type { Fix } from './edit.ts';
import { includeAt, loadedBy } from './include-sites.ts';
import { SourceFile } from './source-file.ts';
import { contains, fixInFile, replace } from './text/changes.ts';
import { indentAt, joinLines, startsLine } from './text/layout.ts';
import { addStatement, statementOf, topStatementAt, wrapInIf } from './text/statements.ts';

/** These mean something else inside a function, or cannot stand there. */
const TOP_LEVEL_ONLY = /^(?:return|global|goto|const|use|namespace|declare|__halt_compiler|__function__|__method__|func_get_args?|func_num_args)$/i;

/** Moves the statements that use a scratch variable into a closure. The file's other variables pass through its `use` list. */
export function wrapInClosure(program: Program, file: string, name: string): Fix[] {
  const source = new SourceFile(program.workspace, file);
  const { facts } = source;
  const usage = usageOf(facts, 0);
  if (!program.workspace.isReported(file) || facts.hasSyntaxError || usage.isDynamic) return [];
  const own = new Set([name, ...leaksOf(program, file).map((leak) => leak.name)]);
  const statements = statementsUsing(source, usage, name, own);
  const [first, last] = [statements[0], statements.at(-1)];
  if (!first || !last || first.keyword === '<?=' || !canMove(source, statements, last.keyword === 'return')) return [];
  const span = { start: first.start, end: last.end };
  const captures = [...usage.variables].flatMap(([other, accesses]) => {
    const inside = accesses.filter((access) => contains(span, access));
    if (own.has(other) || inside.length === 0) return [];
    return [`${inside.every(({ kind, isConditional }) => kind === 'read' && !isConditional) ? '' : '&'}$${other}`];
  });
  const head = `${last.keyword === 'return' ? 'return ' : ''}(${facts.signs.usesThis ? '' : 'static '}function () ${captures.length > 0 ? `use (${captures.join(', ')}) ` : ''}{`;
  return [fixInFile(`Keep $${name} to ${basename(file)} with a closure`, false, file, () => {
    // A closure's body is laid out as any other block.
    const { text } = wrapInIf(source, span, '');
    return [replace(span, `${head}${text.slice(text.indexOf('{') + 1)})();`)];
  })];
}

export function unsetAfterUse({ workspace }: Program, file: string, name: string): Fix[] {
  const source = new SourceFile(workspace, file);
  const last = topStatementAt(source, Math.max(...accessesOf(usageOf(source.facts, 0), name).map(({ start }) => start)));
  if (!last || last.keyword === 'return') return [];
  return [fixInFile(`Unset $${name} after its last use`, false, file, () => addStatement(source, last, `unset($${name});`))];
}

/** Gives a scratch variable a name that starts with its file's. */
export function renameScratch(program: Program, file: string, name: string): Fix[] {
  const { workspace } = program;
  const source = new SourceFile(workspace, file);
  const usage = usageOf(source.facts, 0);
  const accesses = accessesOf(usage, name);
  const isPlain = (access: Access): boolean => source.slice(access).slice(1) === name;
  // A file that it includes may read the variable.
  const isHandedDown = usage.includes.some(({ site, step }) => step > (accesses[0]?.step ?? 0) && mayMention(program, file, site, name));
  if (!workspace.isReported(file) || source.facts.hasSyntaxError || usage.isDynamic || isHandedDown || !accesses.every(isPlain)) return [];
  const texts = [source.text, ...includersOf(program, file).map((site) => workspace.text(site.file) ?? '')];
  let fresh = `${basename(file).replace(/\..*/, '').replace(/\W/g, '_').replace(/^\d/, '_$&')}_${name}`;
  while (texts.some((text) => text.includes(`$${fresh}`))) fresh += '_';
  const starts = new Set(accesses.map(({ start }) => start + 1));
  return [fixInFile(`Rename $${name} to $${fresh} in ${basename(file)}`, false, file, () => (
    [...starts].map((start) => replace({ start, end: start + name.length }, fresh))))];
}

/** Gives the includer its variable back after the include. This works whatever the included file does with it. */
export function restoreAfterInclude({ workspace }: Program, file: string, site: number, name: string): Fix[] {
  const [source, include] = includeAt(workspace, file, site);
  const statement = statementOf(source, include);
  if (!statement || !workspace.isReported(file)) return [];
  let saved = `$saved_${name}`;
  while (source.text.includes(saved)) saved += '_';
  const lines = [`${saved} = $${name};`, source.slice(statement) + (statement.terminated ? '' : ';'), `$${name} = ${saved};`];
  const isOnOwnLine = !statement.isBare && startsLine(source.text, statement.start);
  const code = isOnOwnLine ? joinLines(source.text, lines, indentAt(source.text, statement.start)) : lines.join(' ');
  return [fixInFile(`Restore $${name} after the include`, false, file, () => [replace(statement, statement.isBare ? `{ ${code} }` : code)])];
}

function mayMention(program: Program, file: string, site: number, name: string): boolean {
  const targets = program.survey.graph.filesAt(file, site);
  return targets.length === 0 || [...loadedBy(program, targets)].some((target) => program.workspace.text(target)?.includes(`$${name}`));
}

/** The shortest run of statements that holds all uses of the variable, and of each of `own` that it touches. */
function statementsUsing(source: SourceFile, usage: Usage, name: string, own: ReadonlySet<string>): TopStatement[] {
  const names = new Set([name]);
  let statements: TopStatement[] = [];
  for (const next of names) {
    const starts = [...accessesOf(usage, next), ...statements].map(({ start }) => start);
    const [from, to] = [Math.min(...starts), Math.max(...starts)];
    statements = source.statements.filter(({ start, end }) => end > from && start <= to);
    const isTouched = (access: Span): boolean => statements.some((statement) => contains(statement, access));
    for (const other of own) if (accessesOf(usage, other).some(isTouched)) names.add(other);
  }
  return statements;
}

/** An included file would have its variables trapped in the closure, and a declaration would no longer be hoisted. */
function canMove(source: SourceFile, statements: readonly TopStatement[], mayReturn: boolean): boolean {
  const { facts } = source;
  const code = source.code.slice(source.codeIndexAt(statements[0]?.start ?? 0), source.codeIndexAt(statements.at(-1)?.end ?? 0));
  const isInside = (span: Span): boolean => statements.some((statement) => contains(statement, span));
  const isOwnCode = (token: Span): boolean => isInside(token) && !facts.functions.slice(1).some((inner) => contains(inner, token));
  return !facts.includes.some((include) => include.within === 0 && isInside(include))
    && !facts.declarations.some((declaration) => declaration.hoisted !== 'never' && isInside(declaration))
    && !code.some((token) => token.kind === 'word' && TOP_LEVEL_ONLY.test(token.text) && !(mayReturn && /^return$/i.test(token.text)) && isOwnCode(token));
}

import type { Builtin } from '../php/builtins/builtins.ts';
import type { Reference, SymbolKind } from '../php/facts.ts';
import { namesTried, symbolKey } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import { exactly, type Verdict, VERDICT_ORDER } from '../program/verdict.ts';
import { includeAt, sentence, whereItLooks } from '../rules/parts/evidence.ts';
import { isGuarded } from '../rules/parts/undeclared.ts';
import { type Location, locate } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Explanation } from './answers.ts';
import { type ReportedUse, reportedUseAmong, type Use } from './reported-use.ts';

/** How a name of any kind loads: for the given file, or else in whichever project gives the best answer. A finding about the name overrules a doubt. */
export function explainName(program: Program, written: string, from: string | undefined, log: (message: string) => void): Explanation {
  const { workspace } = program;
  const name = written.replace(/^\\/, '').replace(/\(\)$/, '');
  const mentions = usesOf(workspace, name, from === undefined ? workspace.files() : [from]);
  const uses = mentions.filter(({ reference }) => reference.use !== 'import');
  const possible: SymbolKind[] = written.endsWith('()') ? ['function'] : ['class', 'function', 'constant'];
  // Of a name that nothing declares, only its uses tell the kind.
  const isDeclared = possible.some((kind) => workspace.declarationsOf(kind, name).length > 0);
  const used = isDeclared ? [] : possible.filter((kind) => uses.some(({ reference }) => reference.kind === kind));
  const kinds = used.length > 0 ? used : possible;
  const contexts = from === undefined ? workspace.projects().map(({ root, manifest }) => manifest?.file ?? `${root}/composer.json`) : [from];
  const answers = kinds.flatMap((kind) => contexts.map((context) => ({ kind, context, verdict: program.names.ofName(context, kind, name) })));
  // "Unknown" for a kind that the name is not declared as tells less than any news of a real declaration.
  const rank = ({ kind, verdict }: (typeof answers)[number]): number =>
    (verdict.is === 'unknown' && workspace.declarationsOf(kind, name).length === 0 ? VERDICT_ORDER.length - 1.5 : VERDICT_ORDER.indexOf(verdict.is));
  const [best] = answers.toSorted((a, b) => rank(a) - rank(b));
  const { context = '', kind = 'class', verdict = { is: 'undeclared' as const, name, tried: [] } } = best ?? {};
  const explanation = explainVerdict(program, context, kind, verdict);
  const isMeant = ({ reference }: Use): boolean => (explanation.answer === 'yes' ? [kind] : possible).includes(reference.kind);
  const reported = reportedUseAmong(program, [...new Set([...uses, ...mentions])].filter(isMeant), log);
  if (reported) return explanation.answer === 'unknown' ? explainFinding(program, reported) : withFinding(workspace, explanation, reported);
  const unreported = verdict.is === 'undeclared' ? uses.filter(({ reference }) => reference.kind === kind) : [];
  return unreported.length > 0 && unreported.every(({ file, reference }) => isGuarded(program, file, reference)) ? asGuarded(explanation) : explanation;
}

/** The verdict for the file may be a doubt too, which one run has settled. */
function explainFinding(program: Program, { file, reference, diagnostic }: ReportedUse): Explanation {
  const explanation = explainVerdict(program, file, reference.kind, program.names.ofReference(file, reference));
  return { ...explanation, answer: 'no', reason: explanation.answer === 'no' ? explanation.reason : diagnostic.message, source: diagnostic.location };
}

/** A project may load a name that another one lacks, or one of its own entry points. */
function withFinding(workspace: Workspace, explanation: Explanation, { file, diagnostic }: ReportedUse): Explanation {
  return explanation.answer === 'no' ? explanation : { ...explanation, reason: `${explanation.reason} It is missing in ${workspace.relative(file)}: ${diagnostic.message}` };
}

function usesOf(workspace: Workspace, name: string, files: readonly string[]): Use[] {
  const isUse = (reference: Reference): boolean =>
    namesTried(reference).some((tried) => tried.length === name.length && symbolKey(reference.kind, tried) === symbolKey(reference.kind, name));
  return files.flatMap((file) => workspace.facts(file).references.filter(isUse).map((reference) => ({ file, reference })));
}

/** Tells why a name that nothing declares has no finding. */
export function asGuarded(explanation: Explanation): Explanation {
  return { ...explanation, reason: `${explanation.reason} It is not reported, since a check or an optional include comes before its use.` };
}

export function explainVerdict(program: Program, from: string, kind: SymbolKind, given: Verdict): Explanation {
  const { workspace } = program;
  const verdict = exactly(given);
  const { name, tried } = verdict;
  const file = verdict.is === 'autoloaded' || verdict.is === 'included' ? verdict.file : undefined;
  const installed = file === undefined ? undefined : program.composers.loading(from).map((composer) => composer.packageOf(file)).find(Boolean);
  return {
    name, kind, tried: [...tried],
    answer: file !== undefined || verdict.is === 'builtin' ? 'yes' : verdict.is === 'unknown' ? 'unknown' : 'no',
    declaration: file === undefined ? undefined : declarationIn(workspace, file, kind, name),
    package: installed && { name: installed.name, version: installed.version },
    others: workspace.declarationsOf(kind, name).filter((declared) => declared.file !== file).map((declared) => locate(declared.file, declared.declaration)),
    ...reasonOf(program, from, verdict),
  };
}

function reasonOf(program: Program, from: string, verdict: Verdict): { reason: string; source?: Location } {
  const { workspace } = program;
  switch (verdict.is) {
    case 'builtin': return { reason: reasonOfBuiltin(verdict.builtin) };
    case 'autoloaded': {
      const attempt = verdict.tried.at(-1);
      return { reason: `Loaded by ${attempt?.loader ?? verdict.loader.label}.`, source: attempt?.source ?? verdict.loader.site };
    }
    case 'included': return howIncluded(program, from, verdict.file);
    case 'unknown': return { reason: `Unknown, because ${verdict.gap.reason}.`, source: verdict.gap.location };
    case 'miscased': return { reason: `It loads only when it is spelled ${verdict.name}.` };
    case 'lucky': return { reason: `It loads only along with ${verdict.beside}, in ${workspace.relative(verdict.declared.file)}.` };
    case 'unloaded': return { reason: `It is declared in ${workspace.relative(verdict.declared.file)}, which no loader finds and nothing includes.` };
    case 'undeclared': return { reason: sentence(`nothing declares it${verdict.tried[0] ? `: ${whereItLooks(program, verdict.tried[0])}` : ''}`) };
  }
}

function howIncluded(program: Program, from: string, file: string): { reason: string; source?: Location } {
  const { workspace, survey: { graph } } = program;
  if (file === from) return { reason: 'Declared in this file.' };
  const entry = program.composers.loading(from).flatMap((composer) => composer.files()).find(({ path }) => workspace.host.realPath(path) === file);
  if (entry) return { reason: 'Loaded by Composer’s "files".', source: entry.source };
  const sites = graph.includers(file);
  const site = sites.find((one) => one.file === from) ?? sites[0] ?? graph.possibleIncluders(file, 'narrow')[0];
  if (!site) return { reason: workspace.isOwn(file) ? 'Loaded whenever its file runs.' : 'Declared by an installed package.' };
  return { reason: `${sites.length > 0 ? 'Included' : 'May be included'} by ${workspace.relative(site.file)}.`, source: locate(site.file, includeAt(program, site)) };
}

export function reasonOfBuiltin({ always, extension }: Builtin): string {
  return always ? 'Built into PHP.' : `Part of PHP’s ${extension} extension.`;
}

export function declarationIn(workspace: Workspace, file: string, kind: SymbolKind, name: string): Location {
  const key = symbolKey(kind, name);
  const found = workspace.outline(file).declarations.find((other) => other.kind === kind && symbolKey(kind, other.name) === key);
  return locate(file, found ?? { start: 0, end: 0 });
}

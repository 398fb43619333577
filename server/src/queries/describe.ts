import { basename, isWithin } from '../host/paths.ts';
import type { Reference, Span } from '../php/facts.ts';
import { namesTried } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import { filesOf } from '../program/traces.ts';
import type { Verdict } from '../program/verdict.ts';
import { isGuarded } from '../rules/parts/undeclared.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Description, Explanation, Link } from './answers.ts';
import { describeManifest } from './describe-manifest.ts';
import { describeVariable, includedVariables } from './describe-variable.ts';
import { asGuarded, explainVerdict } from './explain.ts';

/** What stands at an offset, for hover and for go to definition. */
export function describe(program: Program, file: string, offset: number): Description | undefined {
  if (basename(file) === 'composer.json') return describeManifest(program, file, offset);
  const { references, declarations, includes } = program.workspace.facts(file);
  const isAt = ({ start, end }: Span): boolean => offset >= start && offset <= end;
  const reference = references.find(isAt);
  if (reference) return { ...spanOf(reference), about: 'name', explanation: explainReference(program, file, reference) };
  const declaration = declarations.find((candidate) => candidate.kind === 'class' && isAt(candidate));
  if (declaration) {
    const outside = `${program.workspace.projectOf(file).root}/composer.json`;
    const verdict = program.names.ofName(program.composers.loading(file).length > 0 ? outside : file, 'class', declaration.name);
    return { ...spanOf(declaration), about: 'name', explanation: explainVerdict(program, file, 'class', verdict) };
  }
  const site = includes.findLastIndex(isAt);
  const span = includes[site];
  return describeVariable(program, file, offset) ?? (span && describeInclude(program, file, site, span));
}

export function placesIn(workspace: Workspace, file: string): number[] {
  if (basename(file) === 'composer.json') return [];
  const { references, declarations, includes } = workspace.facts(file);
  return [...references, ...declarations.filter(({ kind }) => kind === 'class'), ...includes.toReversed()].map(({ start }) => start);
}

export function linksIn(program: Program, file: string): Link[] {
  return program.workspace.facts(file).includes.flatMap(({ path }, site) => {
    const [target, ...others] = program.includeTargets(file, site);
    const isSure = target !== undefined && others.length === 0 && program.workspace.host.kind(target) === 'file';
    return isSure && !program.survey.graph.destinations(file, site)?.isForLoader ? [{ ...spanOf(path), target }] : [];
  });
}

function describeInclude(program: Program, file: string, site: number, span: Span): Description {
  const { workspace, survey } = program;
  const destinations = survey.graph.destinations(file, site);
  const patterns = [...(destinations?.patterns ?? []), ...(destinations?.targets.size ? [] : (destinations?.possible ?? []))];
  const shown = patterns.filter((pattern) => pattern !== '*')
    .map((pattern) => (workspace.roots.some((root) => isWithin(root, pattern)) ? workspace.relative(pattern) : pattern));
  const unknown = !destinations ? 'No run reaches this include.'
    : patterns.length === 0 ? undefined
    : shown.length === 0 ? 'The path depends on values that are known only when the code runs.' : `The path is only partly known: ${shown.join(', ')}.`;
  const files = survey.graph.filesAt(file, site);
  const variables = destinations?.isForLoader ? undefined : includedVariables(program, files);
  return { ...spanOf(span), about: 'include', files, tried: [...(destinations?.tried ?? [])], unknown, variables };
}

function explainReference(program: Program, file: string, reference: Reference): Explanation {
  const verdict = loadedCopy(program, file, reference);
  const explanation = explainVerdict(program, file, reference.kind, verdict);
  if (verdict.is === 'undeclared' && isGuarded(program, file, reference)) return asGuarded(explanation);
  const absence = program.absencesIn(file).find((candidate) => candidate.reference === reference);
  if (!absence || explanation.answer !== 'yes') return explanation;
  const start = program.workspace.relative(absence.route.walk.start.file);
  return { ...explanation, answer: 'no', reason: `When PHP is started on ${start}, it is ${absence.isLate ? 'loaded only after this line' : 'never loaded'}.` };
}

/** Of several included copies, the one that a run through this file really has. */
function loadedCopy(program: Program, file: string, reference: Reference): Verdict {
  const { survey, workspace } = program;
  const verdict = program.names.ofReference(file, reference);
  if (verdict.is !== 'included' || workspace.declarationsOf(reference.kind, verdict.name).length < 2) return verdict;
  for (const walk of survey.walks.filter((candidate) => filesOf(candidate).has(file))) {
    const source = namesTried(reference).map((name) => walk.get(survey.runtime.state.symbol(reference.kind, name))?.source).find(Boolean);
    if (source) return { ...verdict, file: source.file };
  }
  return verdict;
}

function spanOf({ start, end }: Span): Span {
  return { start, end };
}

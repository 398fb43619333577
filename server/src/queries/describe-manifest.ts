import { isWithin } from '../host/paths.ts';
import { placesOf } from '../loaders/composer/autoload-rule.ts';
import { ruleLabel } from '../loaders/composer/autoloader.ts';
import type { Span } from '../php/facts.ts';
import type { Program } from '../program/program.ts';
import type { Description } from './answers.ts';

/** The autoload rule at an offset of composer.json: where it points, and how many classes load from there. */
export function describeManifest({ workspace, composers }: Program, file: string, offset: number): Description | undefined {
  const composer = composers.of(workspace.projectOf(file));
  const isAt = (span: Span | undefined): boolean => span !== undefined && offset >= span.start && offset <= span.end;
  const rules = composer?.rules.root.filter(({ entry }) => isAt(entry) || isAt(entry?.prefixSpan)) ?? [];
  const [first] = rules;
  const span = isAt(first?.entry) ? first?.entry : first?.entry?.prefixSpan;
  if (!composer || !first || !span || first.kind === 'exclude-from-classmap') return undefined;
  const places = rules.flatMap((rule) => placesOf(workspace.host, rule));
  const classes = workspace.files().filter((own) => places.some((place) => isWithin(place, own))).flatMap((own) => (
    workspace.facts(own).declarations.filter(({ kind, name }) => kind === 'class' && (first.kind === 'files' || composer.find(name, []).file === own))));
  return {
    start: span.start, end: span.end, about: 'rule', label: ruleLabel(workspace, first), classes: classes.length,
    paths: rules.map(({ path, isMissing, slip }) => ({ path, exists: !isMissing && slip === undefined })),
  };
}

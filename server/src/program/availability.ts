import { IN_SHUT_FOLDER, isInShutFolder } from '../host/shut-folders.ts';
import type { SymbolKind } from '../php/facts.ts';
import type { Declared } from '../workspace/workspace.ts';
import { autoloadedBy, missesOf } from './autoloading.ts';
import { isIncludedFor, mayBeIncluded } from './inclusion.ts';
import type { Gap } from './gaps.ts';
import type { Judged } from './judged.ts';
import type { KnownLoader } from './loader-binder.ts';
import type { Verdict } from './verdict.ts';

/** The verdict on a name that is no built-in, for any file that the same loaders serve as `from`. */
export function availabilityOf(program: Judged, from: string, kind: SymbolKind, name: string): Verdict {
  const { workspace, composers, survey, placement } = program;
  const loaders = kind === 'class' ? survey.loaders.of(from) : [];
  const autoloaded = autoloadedBy(workspace, loaders, name, workspace.isTest(from));
  if (autoloaded) return autoloaded;
  const tried = missesOf(loaders, name);
  const unknown = (reason: string, loader?: KnownLoader, declared?: Declared): Verdict =>
    ({ is: 'unknown', name, tried, declared, gap: { reason, location: loader?.site } });
  const all = workspace.declarationsOf(kind, name);
  const included = all.find(({ file }) => isIncludedFor(program, file, from)) ?? all.find(({ file }) => mayBeIncluded(program, file, from));
  if (included) return { is: 'included', name, tried, file: included.file };
  for (const loader of all.length > 0 ? loaders : []) {
    const { file, tried: places = [] } = loader.findOtherwise(name) ?? {};
    if (file !== undefined) return { is: 'autoloaded', name, file, loader, tried: places };
  }
  const declarer = all.length === 0 ? survey.declarerOf(kind, name) : undefined;
  // A package's class may be here under another spelling, which is looked into below.
  if (declarer !== undefined && (workspace.isOwn(declarer) || kind !== 'class')) return { is: 'included', name, tried, file: declarer };
  const declared = all.find(({ file }) => workspace.projectOf(file) === workspace.projectOf(from)) ?? all[0];
  const isMisplaced = declared !== undefined && placement.misplaced(declared.file) !== undefined;
  let surmise: Gap | undefined;
  for (const loader of loaders) {
    const { madeUp, isConditional, unknown: why, onlyIfDeclared, file, isRuleKnown, tried: places } = loader.find(name);
    const isInReach = (): boolean => declared !== undefined && !isMisplaced && ((places.length === 0 && !isRuleKnown) || program.reach.includes(declared.file));
    if (madeUp && isConditional && !declared) surmise ??= { reason: `${loader.label} may supply it`, location: loader.site, isNarrow: true };
    else if (madeUp && !(isMisplaced && loader.isDoubtful)) return unknown(`${loader.label} may supply it`, loader, declared);
    if (why !== undefined && (!onlyIfDeclared || isInReach())) return unknown(`${loader.label} cannot be worked out: ${why}`, loader, declared);
    const isOpaque = file !== undefined && !isMisplaced
      && (workspace.outline(file).loadsAtTopLevel || !workspace.isInSight(file) || (workspace.isOwn(file) && isUnreadable(program, file)));
    if (isOpaque) return unknown(`${workspace.relative(file)} may declare it in a way that Loadstone cannot see`, loader, declared);
  }
  // A package may have its own copy of a function or a constant, which comes with one of its classes.
  const packaged = declared && kind === 'class' ? undefined : program.packageNames.find(composers.loading(from), workspace.projectOf(from).settings.includePaths, kind, name);
  const spelling = declared?.declaration.name ?? packaged?.name;
  const spelled = spelling === undefined || spelling === name ? undefined : loaders.find((loader) => survey.loaders.finds(loader, spelling));
  if (spelling !== undefined && spelled) return { is: 'miscased', name: spelling, tried, file: spelled.find(spelling).file ?? '' };
  const elsewhere = packaged?.file ?? declarer;
  if (elsewhere !== undefined) return { is: 'included', name, tried, file: elsewhere };
  const shut = declared ? undefined : tried.find(({ path }) => workspace.contains(path) && isInShutFolder(workspace.host, path));
  if (shut) return unknown(`${workspace.relative(shut.path)} ${IN_SHUT_FOLDER.problem}`);
  if (!declared) return surmise ? { is: 'unknown', name, tried, gap: surmise } : { is: 'undeclared', name, tried };
  const added = placement.lateSetUp.gapFor(declared);
  if (added) return { is: 'unknown', name, tried, declared, gap: added };
  const working = placement.spellingThatLoads(declared);
  if (working !== undefined) return { is: 'lucky', name, tried, declared, beside: working };
  const beside = placement.autoloadedClassIn(declared.file) ?? (kind === 'class' ? undefined : placement.openerOf(declared.file));
  // A loader's own file has run before any class that it loads.
  if (beside !== undefined && survey.loaders.of(from).some(({ site }) => site?.file === declared.file)) {
    return { is: 'included', name, tried, file: declared.file };
  }
  const isServed = beside !== undefined && survey.loaders.of(from).some((loader) => loader.find(beside).file === declared.file);
  return beside !== undefined && isServed ? { is: 'lucky', name, tried, declared, beside } : { is: 'unloaded', name, tried, declared };
}

function isUnreadable({ workspace }: Judged, file: string): boolean {
  const facts = workspace.facts(file);
  return facts.skipped !== undefined || (facts.hasSyntaxError && facts.declarations.length === 0);
}

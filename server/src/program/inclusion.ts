import { distance } from 'fastest-levenshtein';
import { basename, dirname, isWithin } from '../host/paths.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Judged } from './judged.ts';
import { hasNamedNeighbours, startsComponent } from './neighbours.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf } from './traces.ts';

/** An include whose path is known brings the file. What only tests include is not there for an application. */
export function isIncludedFor({ workspace, survey }: Surveyed, file: string, from: string): boolean {
  const includers = survey.graph.includers(file);
  return includers.length > 0
    && (includers.some((site) => !workspace.isTest(site.file)) || workspace.isTest(from) || workspace.isTest(file) || !survey.hasApplication());
}

/** Something else may bring the file, for any file that the same loaders serve as `from`. */
export function mayBeIncluded(program: Judged, file: string, from: string): boolean {
  const { workspace, survey, frameworks, placement, reach } = program;
  if (survey.graph.preloaded.has(file) || frameworks.which('loads', file) !== undefined) return true;
  if (survey.isStart(file) && (survey.isEntryPoint(file) || workspace.isTest(file) || workspace.isTest(from))) return true;
  if (survey.graph.possibleIncluders(file, 'narrow').length > 0) return reach.includes(file);
  if (workspace.isTest(file) && frameworks.which('leavesOut', file) !== undefined) {
    return workspace.isTest(from) && survey.graph.possibleIncluders(file, 'broad').some((site) => workspace.isTest(site.file));
  }
  if (workspace.isTest(file)) return workspace.isTest(from) && (placement.isLoadedByRunner(file) || !placement.misplaced(file));
  // A path of which nothing is known is for plugins, templates and settings, not for what an autoloader is there to load.
  const onlyHasClasses = workspace.facts(file).declarations.every(({ kind }) => kind === 'class');
  if (placement.isHandedToInclude(file)) return true;
  if (onlyHasClasses && !survey.isStart(file) && !startsComponent(program, file)
    && (program.composers.loading(file).some((composer) => composer.namingRules().length > 0) || placement.rulesFor(file).length > 0)) return false;
  const { root } = workspace.projectOf(file);
  return survey.graph.possibleIncluders(file, 'broad')
    .some((site) => !workspace.isTest(site.file) && (isWithin(root, site.file) || isWithin(workspace.projectOf(site.file).root, file)))
    && reach.includes(file);
}

/** Nothing is seen to load the declaring file, yet it may have run: it is what includes the user, or a script, and the user's own start is not seen. */
export function mayHaveRunBefore(program: Judged, declarer: string, user: string): boolean {
  const { survey, reach } = program;
  const { graph } = survey;
  const leading = new Set([user]);
  for (const file of graph.leadingTo(user).has(declarer) || survey.isStart(declarer) ? leading : []) {
    if (file === declarer) continue;
    const dynamic = graph.possibleIncluders(file, 'narrow');
    const isPicked = dynamic.length > 0 && !survey.isEntryPoint(file) && graph.includers(file).length === 0 && reach.includes(file);
    for (const site of [...graph.includers(file), ...(isPicked ? dynamic : [])]) leading.add(site.file);
  }
  // The files of a library often include each other, which is of no help where the user also comes in by another way.
  const isWayIn = (file: string): boolean => file !== declarer && (survey.isEntryPoint(file) || survey.loaders.isAutoloaded(file));
  if (leading.has(declarer)) return survey.isStart(declarer) || ![...leading].some(isWayIn);
  if (!survey.isStart(declarer)) return false;
  const mayBeItsFragment = mayRunAnything(program, declarer);
  // A library with a few statements looks like a script, but is no front controller for one that sets itself up.
  const standsAlone = (file: string): boolean => !mayBeItsFragment
    || (includesByName(program, file) && !survey.isEntryPoint(declarer) && reach.libraries.isOnlyStray(declarer));
  return ![...leading].some((file) => survey.isEntryPoint(file) || (survey.isStart(file) && standsAlone(file)));
}

/** An application includes such a library file by name, as it does those around it. A package or an unreadable file does not do that for it. */
export function isApplicationsToInclude(program: Judged, { file, declaration }: Declared, user: string): boolean {
  const { workspace, survey, reach } = program;
  // Whatever loads the user unseen may load this file too, unless the user is a plugin that fetches its own.
  const isLoadedUnseen = !survey.isStart(user) && survey.graph.includers(user).every((site) => workspace.isTest(site.file));
  if (isLoadedUnseen && !(includesByName(program, user) && reach.includes(user))) return false;
  return !declaration.conditional && declaration.kind !== 'constant' && survey.hasApplication() && !workspace.isTest(file)
    && (hasNamedNeighbours(program, file) || reach.libraries.isOnlyStray(file)) && !reach.includes(file) && !isMeantByMissingInclude(program, file, user);
}

/** Its top level fetches one of the workspace's files for itself. */
function includesByName({ workspace, survey }: Surveyed, file: string): boolean {
  return workspace.facts(file).includes.some(({ within, tail }, site) => within === 0 && tail !== ''
    && [...survey.graph.destinations(file, site)?.targets ?? []].some((target) => workspace.isOwn(target)));
}

/** An include that leads nowhere has nearly the file's name, and has its own report. Or the user includes a namesake that an installation brings. */
function isMeantByMissingInclude({ happenings }: Surveyed, file: string, user: string): boolean {
  const name = basename(file).toLowerCase();
  return happenings.all('missing').some(({ event }) => (event.cause === 'absent' || event.file === user)
    && distance(name, basename(event.path).toLowerCase()) <= (event.cause === 'absent' ? 2 : 0));
}

/** A script that starts Composer's autoloader itself is run by no framework, so no package loads the files in its own folder for it. */
export function mustIncludeItself({ workspace, survey }: Surveyed, script: string, { file, declaration }: Declared): boolean {
  const isCandidate = dirname(file) === dirname(script) && !declaration.conditional && survey.isStart(script) && survey.graph.includers(script).length === 0;
  const walk = isCandidate ? survey.walks.find(({ start }) => start.file === script) : undefined;
  return walk !== undefined && [...filesOf(walk)].filter((one) => workspace.isOwn(one)).some((one) => workspace.facts(one).includes
    .some((_, site) => [...survey.graph.destinations(one, site)?.tried ?? []].some((path) => path.endsWith('/vendor/autoload.php'))));
}

/** A script that registers no loader, and whose includes all have known paths, runs only the files that they name. */
function mayRunAnything({ workspace, survey }: Surveyed, script: string): boolean {
  const files = new Set([script]);
  for (const file of files) {
    if (!workspace.isOwn(file) || workspace.host.kind(file) !== 'file') return true;
    const { functions, includes } = workspace.facts(file);
    if (functions.some(({ registersLoader }) => registersLoader)) return true;
    for (const site of includes.keys()) {
      const found = survey.graph.destinations(file, site);
      if (!found || found.targets.size === 0 || found.patterns.size + found.possible.size > 0) return true;
      for (const target of found.targets) files.add(target);
    }
  }
  return false;
}

import { child } from '../host/paths.ts';
import { formatVersion } from '../php/builtins/builtins.ts';
import { NOBODYS_CLASS } from '../program/loader-binder.ts';
import type { Program } from '../program/program.ts';
import { sentence } from '../rules/parts/evidence.ts';
import { locate } from '../workspace/location.ts';
import type { ProjectStatus, Summary } from './answers.ts';

/** The PHP files that are checked: the workspace's, and those of other extensions that an include reaches. */
export function phpFilesOf({ workspace, survey }: Program): string[] {
  const reached = [...survey.graph.covered].filter((file) => workspace.host.kind(file) === 'file');
  return [...new Set([...workspace.files(), ...reached])].filter((file) => workspace.isReported(file)).sort();
}

export function summaryOf(program: Program): Summary {
  const { workspace, survey } = program;
  const files = phpFilesOf(program);
  const isResolved = (file: string, site: number): boolean => {
    const { patterns = [], isForLoader = false } = survey.graph.destinations(file, site) ?? {};
    return survey.graph.namesAnyFile(file, site) && (isForLoader || ![...patterns].some((pattern) => survey.patterns.isBroad(pattern)));
  };
  const includes = files.flatMap((file) => workspace.facts(file).includes.map((_, site) => isResolved(file, site)));
  return { files: files.length, entryPoints: survey.entryPoints().length, includes: { total: includes.length, resolved: includes.filter(Boolean).length } };
}

/** Composer's map as `dump-autoload -o` makes it, and each of the workspace's classes that another loader finds. */
export function classmapOf(program: Program, path: string): Map<string, string> {
  const { workspace, composers, survey } = program;
  const project = workspace.projectOf(path);
  const context = child(project.root, 'composer.json');
  const loaders = survey.loaders.of(context);
  const maps = [composers.of(project), ...loaders.map(({ composer }) => composer)].flatMap((composer) => (composer ? [composer] : []));
  const classmap = new Map([...new Set(maps)].reverse().flatMap((composer) => [...composer.classmap()]));
  for (const name of loaders.some(({ composer }) => !composer) ? workspace.declaredNames('class') : []) {
    const loader = loaders.find((candidate) => survey.loaders.finds(candidate, name));
    const file = loader?.composer ? undefined : (loader?.find(name) ?? loaders.map((other) => other.findOtherwise(name)).find(Boolean))?.file;
    if (file !== undefined) classmap.set(name, file);
  }
  return new Map([...classmap].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function statusOf(program: Program, file: string): ProjectStatus {
  const { workspace, survey, hosting } = program;
  const { root, manifest, phpVersions: { lowest, highest } } = workspace.projectOf(file);
  const gaps = [hosting.hostOf(file), hosting.gapBeside(file)].flatMap((gap) => (gap
    ? [{ message: `Foreign names are unknown, because ${gap.reason}.`, location: gap.location }]
    : []));
  const loaders = survey.loaders.of(file).flatMap(({ label, site, find }) => {
    const { unknown } = find(NOBODYS_CLASS);
    return unknown === undefined ? [] : [{ message: sentence(`${label} may find more than Loadstone can tell: ${unknown}`), location: site }];
  });
  const includes = workspace.facts(file).includes.flatMap((site, index) => (
    survey.graph.destinations(file, index)?.patterns.size
      ? [{ message: 'An include in this file has a path that is not fully known.', location: locate(file, site) }]
      : []));
  return {
    root,
    manifest: manifest?.file,
    phpVersions: lowest === highest ? formatVersion(lowest) : `${formatVersion(lowest)} to ${formatVersion(highest)}`,
    unknowns: [...new Map([...gaps, ...loaders, ...includes].map((unknown) => [unknown.message, unknown])).values()],
  };
}

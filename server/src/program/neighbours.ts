import { ancestors, basename, child, dirname, isWithin } from '../host/paths.ts';
import type { Placement } from './placement.ts';
import type { Surveyed } from './surveyed.ts';

const MANY = 5;
const MANIFEST = /\.(json|xml|ini|ya?ml|info|neon|toml)$/i;

/** Whether the files around a library file show that nothing goes through its folder and includes what it finds there. */
export function liesAmongNamedFiles(program: Surveyed, placement: Placement, file: string): boolean {
  const { workspace, survey } = program;
  if (!workspace.isOwn(file) || workspace.facts(file).declarations.length === 0) return false;
  const neighbours = neighboursOf(program, file);
  // A class alone in its folder may be one that a path is made for from its name.
  if (neighbours.length === 0) return workspace.facts(file).declarations.some(({ kind }) => kind !== 'class') && !looksPicked(program, file);
  const named = new Set(neighbours.filter((other) => isNamed(program, other)));
  if (named.size > 1 && named.size * 2 > neighbours.length) return true;
  const isAutoloaded = (other: string): boolean => placement.autoloadedClassIn(other) !== undefined;
  const others = neighbours.filter((other) => !named.has(other));
  const autoloaded = others.filter(isAutoloaded);
  const explained = named.size + autoloaded.length + others.filter((other) => survey.isStart(other) && !autoloaded.includes(other)).length;
  if (named.size > 1 && explained * 2 > neighbours.length) return true;
  if (isAutoloaded(file)) return false;
  if (neighbours.length >= MANY && autoloaded.length * 4 > neighbours.length * 3) return true;
  // So few neighbours settle it only if nothing else speaks for the file. Scripts may be plugins that the same include picks from.
  const settled = named.size + autoloaded.length + others.filter((other) => survey.isEntryPoint(other) || isMainFile(other)).length;
  return settled > 0 && settled * 2 >= neighbours.length && !looksPicked(program, file);
}

/** The project's own code includes files of this folder by name, so the folder is not one that a framework looks after. */
export function hasNamedNeighbours(program: Surveyed, file: string): boolean {
  const neighbours = neighboursOf(program, file);
  return neighbours.length > 0 && neighbours.filter((other) => isNamed(program, other)).length >= Math.min(2, neighbours.length);
}

export function neighboursOf({ survey }: Surveyed, file: string): string[] {
  const folder = dirname(file);
  return survey.patterns.files(`${folder}/*`).filter((other) => other !== file && dirname(other) === folder && basename(other) !== 'index.php');
}

export function isNamed({ workspace, survey }: Surveyed, file: string): boolean {
  // Tests include by name what the application loads in its own way.
  return survey.graph.includers(file)
    .some((site) => workspace.facts(site.file).includes[site.site]?.tail.endsWith(basename(file)) && (!workspace.isTest(site.file) || workspace.isTest(file)));
}

/** As `gallery/gallery.php` and `gallery/gallery.plugin.php`. */
function isMainFile(file: string): boolean {
  return basename(file).toLowerCase().split('.').includes(basename(dirname(file)).toLowerCase());
}

/** A component's main file that sets itself up, under a guard against direct access. A library only declares, and a script has no guard. */
export function startsComponent({ workspace }: Surveyed, file: string): boolean {
  const { accessGuard, firstSideEffect } = workspace.facts(file).signs;
  return accessGuard !== undefined && firstSideEffect !== undefined && isMainFile(file);
}

/** The marks of a plugin, a driver or a module: a path made for its place, a name that follows a convention, a rival, or a manifest. */
function looksPicked(program: Surveyed, file: string): boolean {
  return program.survey.graph.isAimedAt(file) || isMainFile(file) || isOneOfAKind(program, file);
}

/** Another file could take its place, or a manifest names it. */
export function isOneOfAKind(program: Surveyed, file: string): boolean {
  const { workspace, survey } = program;
  const hasRival = (): boolean => workspace.facts(file).declarations
    .some(({ kind, name, conditional }) => kind !== 'constant' && !conditional && workspace.declarationsOf(kind, name).length > 1);
  const hasCousin = (): boolean => survey.patterns.files(`${dirname(dirname(file))}/*/${basename(file)}`)
    .some((other) => other !== file && dirname(dirname(other)) === dirname(dirname(file)) && !isNamed(program, other));
  return hasRival() || hasCousin() || isInManifest(program, file);
}

function isInManifest({ workspace }: Surveyed, file: string): boolean {
  const { root } = workspace.projectOf(file);
  return [...ancestors(dirname(file))].filter((folder) => isWithin(root, folder)).some((folder) => {
    const path = file.slice(folder.length + 1);
    return workspace.host.list(folder).some(({ name }) => MANIFEST.test(name) && !/^\.|^(phpcs|phpstan|psalm|phpunit)/.test(name)
      && workspace.text(child(folder, name))?.includes(path));
  });
}

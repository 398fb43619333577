import { basename, child, dirname, isWithin, relative } from '../host/paths.ts';
import { lowerCase } from '../php/names.ts';
import type { Attempt, Lookup, NamingRule } from '../runtime/loader.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** How a loader makes a path of a name. */
export interface Shape {
  prefix: string;
  folder: string;
  /** What comes before the name in the file's name, as `class.`. */
  lead: string;
  /** What follows the name in the file's name, as `.class.php`. */
  suffix: string;
  isLowerCase: boolean;
  separator: '\\' | '_';
}

/** A place that a loader has tried for a class. */
export interface Sighting {
  key: string;
  shape: Shape;
  realFolder: string;
  name: string;
  attempt: Attempt;
}

/** Where a loader that goes about it so would look for a class. */
export function pathIn({ prefix, folder, lead, suffix, isLowerCase, separator }: Shape, name: string): string | undefined {
  if (!name.startsWith(prefix)) return undefined;
  const rest = name.slice(prefix.length).replaceAll(separator, '/').replace(/[^/]*$/, (last) => lead + last);
  return child(folder, (isLowerCase ? lowerCase(rest) : rest) + suffix);
}

/** Lines up the end of the name with the end of the path. */
export function shapeOf(name: string, path: string): Shape | undefined {
  const segments = path.split('/');
  const [, lead = '', stem = '', suffix = ''] = /^(class[.-](?!php$))?([^.]*)(.*)$/.exec(segments.pop() ?? '') ?? [];
  const separator = name.includes('\\') || lowerCase(stem) === lowerCase(name) ? '\\' : '_';
  const parts = name.split(separator);
  let isLowerCase = false;
  const fits = (part: string | undefined, segment: string | undefined): boolean => {
    if (part === undefined || segment === undefined || (segment !== part && segment !== lowerCase(part))) return false;
    isLowerCase ||= segment !== part;
    return true;
  };
  if (!fits(parts.pop(), stem)) return undefined;
  while (fits(parts.at(-1), segments.at(-1))) {
    parts.pop();
    segments.pop();
  }
  return { prefix: parts.map((part) => part + separator).join(''), folder: segments.join('/'), lead, suffix, isLowerCase, separator };
}

export function ruleOf(workspace: Workspace, sighting: Sighting, find: (name: string) => Lookup, vendors: () => ReadonlySet<string>): NamingRule {
  const { shape, realFolder: folder, name: model, attempt: { loader: label, source } } = sighting;
  const { prefix, lead, suffix, separator } = shape;
  const nameFor = (file: string, declared: string): string | undefined => {
    if (!isWithin(folder, file) || !file.endsWith(suffix) || !basename(file).startsWith(lead)) return undefined;
    const spellings = declared.split(separator);
    const parts = relative(folder, file).replace(/[^/]*$/, (last) => last.slice(lead.length)).slice(0, -suffix.length || undefined).split('/')
      .map((part) => (shape.isLowerCase ? (spellings.find((spelling) => lowerCase(spelling) === part) ?? part) : part));
    const name = prefix + parts.join(separator);
    return parts.every((part) => /^[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*$/.test(part)) && find(name).file === file ? name : undefined;
  };
  const pathFor = (name: string): string | undefined => pathIn(shape, name);
  const isMiscased = (file: string, declared: string): boolean =>
    find(declared).tried.some(({ path, outcome }) => outcome === 'other-case' && workspace.host.spelledOnDisk(path) === file);
  const hasOtherSuffix = (file: string, declared: string): boolean => pathFor(declared) === file.replace(/\.[^/]*$/, '') + suffix && isTried(declared);
  // A loader that looks in `.` has the whole project for its folder. That is meant for a subfolder only if code uses it as a namespace.
  const isByChance = (file: string, declared: string): boolean => prefix === '' && !/[\\_]/.test(declared) && dirname(file) !== folder
    && folder === workspace.projectOf(file).root && !vendors().has(lowerCase(relative(folder, file).replace(/\/.*/, '')));
  const governs = (file: string, declared: string): boolean =>
    (nameFor(file, declared) !== undefined && !isByChance(file, declared)) || hasOtherSuffix(file, declared) || isMiscased(file, declared);
  // By the end of the path, since a miss along the include path shows only the first folder.
  const isTried = (name: string): boolean => find(name).tried.some(({ path }) => path.endsWith(pathFor(name)?.slice(folder.length) ?? '\0'));
  // A loader that goes by a folder's listing tries no path for any class that is missing, and one with a doubtful folder only a pattern.
  const missing = `${model}LoadstoneProbe`;
  const serves = (name: string): boolean => isTried(name) || (!isTried(missing) && (!find(missing).patterns || find(name).patterns !== undefined));
  return { label, folder, source, isInferred: true, isVacant: true, nameFor, pathFor, governs, serves };
}

/** In lower case, the first parts of all names that code declares or uses. */
export function vendorsIn(workspace: Workspace): Set<string> {
  const names = [...workspace.declaredNames('class'), ...workspace.files().flatMap((file) => workspace.facts(file).references.map(({ name }) => name))];
  return new Set(names.flatMap((name) => /^[^\\_]+(?=[\\_])/.exec(lowerCase(name)) ?? []));
}

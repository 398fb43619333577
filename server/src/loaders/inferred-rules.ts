import { basename, child, dirname, isWithin, relative } from '../host/paths.ts';
import { lowerCase, namespaceOf } from '../php/names.ts';
import type { Attempt, Lookup, NamingRule } from '../runtime/loader.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { lazy } from './frameworks/parts/lazy.ts';

const MOST_PREFIXES = 20;
const FEW_CLASSES = 300;

interface Shape {
  prefix: string;
  folder: string;
  /** What comes before the name in the file's name, as `class.`. */
  lead: string;
  /** What follows the name in the file's name, as `.class.php`. */
  suffix: string;
  isLowerCase: boolean;
  separator: '\\' | '_';
}

/** The prefix-to-folder rules that a hand-written loader amounts to, learnt from where it looks for the workspace's classes. */
export function inferRules(
  workspace: Workspace, find: (name: string) => Lookup, registrar: string | undefined, declared: readonly string[], used: readonly string[],
): NamingRule[] {
  const rules = new Map<string, NamingRule>();
  for (const name of [...sampleOf(declared), ...namesUnderPrefixes(workspace, registrar), ...used]) {
    for (const attempt of find(name).tried) {
      const shape = shapeOf(name, attempt.path);
      const key = JSON.stringify(shape);
      if (shape && !rules.has(key) && workspace.host.kind(shape.folder) === 'folder') rules.set(key, ruleOf(workspace, shape, name, attempt, find));
      const rule = rules.get(key);
      if (rule && attempt.outcome === 'found') rule.isVacant = false;
    }
  }
  return [...rules.values()];
}

/** One class for each of the first few top namespaces that code uses and that nothing in the workspace declares a class in. */
export function usedNamespaces(workspace: Workspace): string[] {
  const topOf = (name: string): string => name.slice(0, name.indexOf('\\') + 1);
  const seen = new Set(['', ...workspace.declaredNames('class').map(topOf)]);
  const samples = workspace.files().flatMap((file) => workspace.facts(file).references
    .filter(({ kind, name }) => kind === 'class' && !seen.has(topOf(name)) && seen.add(topOf(name))).map(({ name }) => name));
  return samples.slice(0, MOST_PREFIXES);
}

/** No class may have the loader's prefix yet, but the file that registers it is likely to spell it. */
function namesUnderPrefixes(workspace: Workspace, file: string | undefined): string[] {
  const text = file === undefined ? '' : workspace.text(file) ?? '';
  const prefixes = [...text.matchAll(/['"^]([A-Za-z]\w*(?:\\+\w+)*)\\\\+['"/#~]/g)].map(([, prefix = '']) => prefix.replace(/\\+/g, '\\'));
  return [...new Set(prefixes)].slice(0, MOST_PREFIXES).map((prefix) => `${prefix}\\LoadstoneProbe`);
}

const samples = new WeakMap<readonly string[], readonly string[]>();

/** Of many, one for each namespace, and for each first and last word of a global name: loaders go by those. */
function sampleOf(names: readonly string[]): readonly string[] {
  const kindsOf = (name: string): string[] => {
    if (name.includes('\\')) return [namespaceOf(name)];
    return name.includes('_')
      ? [`${name.split('_').slice(0, -1).slice(0, 2).join('_')}_`]
      : [`^${/^.[^A-Z]*/.exec(name)?.[0]}`, `${/.[^A-Z]*$/.exec(name)?.[0]}$`];
  };
  if (names.length <= FEW_CLASSES) return names;
  const sample = samples.get(names) ?? [...new Set(new Map(names.flatMap((name) => kindsOf(name).map((kind) => [kind, name] as const))).values())];
  samples.set(names, sample);
  return sample;
}

/** Where a loader would look for a class, if it goes about it as it did for the model. */
export function pathLike(model: string, path: string, name: string): string | undefined {
  const shape = shapeOf(model, path);
  return shape && pathIn(shape, name);
}

function pathIn({ prefix, folder, lead, suffix, isLowerCase, separator }: Shape, name: string): string | undefined {
  const rest = name.slice(prefix.length).replaceAll(separator, '/').replace(/[^/]*$/, (last) => lead + last);
  return name.startsWith(prefix) ? child(folder, (isLowerCase ? lowerCase(rest) : rest) + suffix) : undefined;
}

/** Lines up the end of the name with the end of the path. */
function shapeOf(name: string, path: string): Shape | undefined {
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

function ruleOf(workspace: Workspace, shape: Shape, model: string, { loader: label, source }: Attempt, find: (name: string) => Lookup): NamingRule {
  const { prefix, lead, suffix, separator } = shape;
  const folder = workspace.host.realPath(shape.folder) ?? shape.folder;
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
  const vendors = lazy(() => new Set([...workspace.declaredNames('class'), ...workspace.files()
    .flatMap((file) => workspace.facts(file).references.map(({ name }) => name))]
    .flatMap((name) => /^[^\\_]+(?=[\\_])/.exec(lowerCase(name)) ?? [])));
  const governs = (file: string, declared: string): boolean =>
    (nameFor(file, declared) !== undefined && !isByChance(file, declared)) || hasOtherSuffix(file, declared) || isMiscased(file, declared);
  // By the end of the path, since a miss along the include path shows only the first folder.
  const isTried = (name: string): boolean => find(name).tried.some(({ path }) => path.endsWith(pathFor(name)?.slice(folder.length) ?? '\0'));
  // A loader that goes by a folder's listing tries no path for any class that is missing.
  const serves = (name: string): boolean => isTried(name) || !isTried(`${model}LoadstoneProbe`);
  return { label, folder, source, isInferred: true, isVacant: true, nameFor, pathFor, governs, serves };
}

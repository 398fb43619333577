import { lazy, remembered } from '../host/lazy.ts';
import { basename, child, dirname, isWithin, relative } from '../host/paths.ts';
import { lowerCase } from '../php/names.ts';
import type { Attempt, Lookup, NamingRule } from '../runtime/loader.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { FEW_CLASSES, nearestTo, sampleOf } from './class-samples.ts';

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

/** A place that a loader has tried for a class. */
interface Sighting {
  key: string;
  shape: Shape;
  name: string;
  attempt: Attempt;
}

/** The prefix-to-folder rules that a hand-written loader amounts to, learnt from where it looks for the workspace's classes. */
export class InferredRules {
  private all: NamingRule[] | undefined;
  private declared: readonly string[] | undefined;
  private readonly sightings = new Map<string, Sighting[]>();
  private readonly isInUse = new Map<string, boolean>();

  /** @param undeclared further names to try, for prefixes that have no class yet */
  constructor(
    private readonly workspace: Workspace,
    private readonly find: (name: string) => Lookup,
    private readonly classes: () => readonly string[],
    private readonly undeclared: () => readonly string[] = () => [],
  ) {}

  /** @param className only the rules that have a place for it are wanted, which a few classes show */
  readonly get = (className?: string): readonly NamingRule[] => {
    const declared = (this.declared ??= this.classes());
    if (className === undefined || declared.length <= FEW_CLASSES) {
      return (this.all ??= [...this.rulesOf([...sampleOf(declared), ...this.undeclared()].flatMap((name) => this.sight(name))).values()]);
    }
    const near = nearestTo(className, declared).flatMap((name) => remembered(this.sightings, name, () => this.sight(name)));
    const rules = [...this.rulesOf([...near, ...this.sight(className)])].filter(([, rule]) => rule.pathFor(className) !== undefined);
    for (const [key, rule] of rules) rule.isVacant &&= !remembered(this.isInUse, key, () => sampleOf(declared).some((name) => this.findsBy(rule, name)));
    return rules.map(([, rule]) => rule);
  };

  private sight(name: string): Sighting[] {
    return this.find(name).tried.flatMap((attempt) => {
      const shape = shapeOf(name, attempt.path);
      return shape && this.workspace.host.kind(shape.folder) === 'folder' ? { key: JSON.stringify(shape), shape, name, attempt } : [];
    });
  }

  private rulesOf(sightings: readonly Sighting[]): Map<string, NamingRule> {
    const rules = new Map<string, NamingRule>();
    for (const { key, shape, name, attempt } of sightings) {
      const rule = remembered(rules, key, () => ruleOf(this.workspace, shape, name, attempt, this.find));
      if (attempt.outcome === 'found') rule.isVacant = false;
    }
    return rules;
  }

  private findsBy(rule: NamingRule, name: string): boolean {
    return this.workspace.namesakesOf('class', name).some(({ file }) => isWithin(rule.folder, file) && rule.pathFor(name) === file && this.find(name).file === file);
  }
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
  // A loader that goes by a folder's listing tries no path for any class that is missing, and one with a doubtful folder only a pattern.
  const missing = `${model}LoadstoneProbe`;
  const serves = (name: string): boolean => isTried(name) || (!isTried(missing) && (!find(missing).patterns || find(name).patterns !== undefined));
  return { label, folder, source, isInferred: true, isVacant: true, nameFor, pathFor, governs, serves };
}

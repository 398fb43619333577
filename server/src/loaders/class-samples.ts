import { child } from '../host/paths.ts';
import { startingWith } from '../php/bisect.ts';
import { namespaceOf, topOf } from '../php/names.ts';
import { mainClassOf } from '../workspace/main-class.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A loader is asked for each of so many. */
export const FEW_CLASSES = 300;
const NEAREST = 24;
const OF_FOLDER = 16;
const FIRST_TRIES = 16;
const MOST_PREFIXES = 20;

const samples = new WeakMap<readonly string[], readonly string[]>();

/** The classes that show a loader's rules. Of many, one for each namespace, and for each first and last word of a global name: loaders go by those. */
export function sampleOf(names: readonly string[]): readonly string[] {
  if (names.length <= FEW_CLASSES) return names;
  const sample = samples.get(names) ?? [...new Set(new Map(names.flatMap((name) => kindsOf(name).map((kind) => [kind, name] as const))).values())];
  samples.set(names, sample);
  return sample;
}

/** Those of the sample that a loader is likeliest to treat as it does this name: of its kind, or starting alike. They keep their order. */
export function nearestTo(name: string, names: readonly string[]): string[] {
  const sample = sampleOf(names);
  const isNamespaced = name.includes('\\');
  const lastWord = isNamespaced ? undefined : lastWordOf(name);
  const likeness = sample.map((other) => {
    if (other.includes('\\') !== isNamespaced) return -1;
    return lastWord !== undefined && other.endsWith(lastWord) ? name.length : sharedStart(name, other);
  });
  const best = Int32Array.from(likeness).sort().subarray(-NEAREST);
  const [least = 0] = best;
  let ties = best.lastIndexOf(least) + 1;
  return sample.filter((_, index) => (likeness[index] === least ? ties-- > 0 : (likeness[index] as number) > least));
}

/** A few main classes from all over a folder, at any depth. */
export function classesWithin(workspace: Workspace, folder: string): string[] {
  const files = startingWith(workspace.files(), child(folder, ''));
  const stride = Math.ceil(files.length / OF_FOLDER);
  const names: string[] = [];
  for (let index = 0; index < files.length; index++) {
    const file = files[index] as string;
    const main = mainClassOf(file, workspace.facts(file).declarations);
    if (!main) continue;
    names.push(main.name);
    index += stride - 1 - (index % stride);
  }
  return names;
}

/** For a search that ends at the first find. Neighbours tend to share a loader, so a few from all over the list come first. */
export function spread(names: readonly string[]): string[] {
  const stride = Math.ceil(names.length / FIRST_TRIES);
  return [...names.filter((_, index) => index % stride === 0), ...names.filter((_, index) => index % stride !== 0)];
}

/** One class for each of the first few top namespaces that code uses and that nothing in the workspace declares a class in. */
export function usedNamespaces(workspace: Workspace): string[] {
  const seen = new Set(['', ...workspace.declaredNames('class').map(topOf)]);
  const used = workspace.files().flatMap((file) => workspace.facts(file).references
    .filter(({ kind, name }) => kind === 'class' && !seen.has(topOf(name)) && seen.add(topOf(name))).map(({ name }) => name));
  return used.slice(0, MOST_PREFIXES);
}

/** No class may have a loader's prefix yet, but the file that registers it is likely to spell it. */
export function namesUnderPrefixes(workspace: Workspace, file: string): string[] {
  const prefixes = [...(workspace.text(file) ?? '').matchAll(/['"^]([A-Za-z]\w*(?:\\+\w+)*)\\\\+['"/#~]/g)].map(([, prefix = '']) => prefix.replace(/\\+/g, '\\'));
  return [...new Set(prefixes)].slice(0, MOST_PREFIXES).map((prefix) => `${prefix}\\LoadstoneProbe`);
}

function kindsOf(name: string): string[] {
  if (name.includes('\\')) return [namespaceOf(name)];
  return name.includes('_') ? [`${name.split('_').slice(0, -1).slice(0, 2).join('_')}_`] : [`^${/^.[^A-Z]*/.exec(name)?.[0]}`, `${lastWordOf(name)}$`];
}

function lastWordOf(name: string): string | undefined {
  return /.[^A-Z]*$/.exec(name)?.[0];
}

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

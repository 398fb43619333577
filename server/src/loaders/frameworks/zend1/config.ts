import { parse } from 'ini';
import { guessConstant } from '../../../runtime/loading/elsewhere.ts';
import { templateOf } from '../../../runtime/loading/missing-files.ts';
import { fileAt } from '../../../runtime/loading/resolve-include.ts';
import type { Run } from '../../../runtime/run.ts';
import { concat } from '../../../runtime/values/conversions.ts';
import { is, type Value } from '../../../runtime/values/value.ts';
import type { Location } from '../../../workspace/location.ts';
import { isRecord } from '../../../workspace/json-file.ts';
import { pairsOf, pathOf } from '../parts/options.ts';

/** By dotted key in lower case, as `bootstrap.path`. */
export type Config = ReadonlyMap<string, Value>;

/** The options that `Zend_Application` is given: an array, or the path of an INI or PHP file. Undefined if they are unknown. */
export function readConfig(run: Run, options: Value | undefined, environment: Value, at: Location): Config | undefined {
  const config = is(options, 'array') ? new Map(flatten(options)) : readFile(run, options, environment, at);
  const further = config ? valuesAt(config, 'config').map((path) => readFile(run, path, environment, at)) : [];
  return config && !further.includes(undefined) ? new Map([...further, config].flatMap((part) => [...(part ?? [])])) : undefined;
}

/** The value of a key, or the values below it. */
export function valuesAt(config: Config, key: string): Value[] {
  return [...config].filter(([name]) => name === key || name.startsWith(`${key}.`)).map(([, value]) => value);
}

function readFile(run: Run, written: Value | undefined, environment: Value, at: Location): Config | undefined {
  const path = pathOf(run, written);
  const file = path === undefined ? undefined : fileAt(run, orTemplate(run, path))?.file;
  if (path === undefined || file === undefined) return undefined;
  if (/\.ini(\.dist)?$/i.test(path)) return readIni(run, run.workspace.text(file) ?? '', environment);
  const value = /\.(php|inc)$/i.test(path) ? run.machine.load(run, file, { by: 'include', at }) : undefined;
  return is(value, 'array') ? new Map(flatten(value)) : undefined;
}

function orTemplate({ workspace }: Run, path: string): string {
  return workspace.host.kind(path) === 'file' ? path : (templateOf(workspace, path) ?? path);
}

function flatten(value: Value, prefix = ''): [string, Value][] {
  return pairsOf(value).flatMap(([key, entry]): [string, Value][] => {
    const name = prefix + key.toLowerCase();
    return is(entry, 'array') && entry.entries.size > 0 ? flatten(entry, `${name}.`) : [[name, entry]];
  });
}

/** `[development : production]` inherits. Where the environment is not known, what any section sets counts. */
function readIni(run: Run, text: string, environment: Value): Config {
  const sections = new Map(Object.entries(parse(text)).filter(([, keys]) => isRecord(keys)).map(([title, keys]) => {
    const [name = '', parent] = title.split(':').map((part) => part.trim());
    return [name, { parent, keys: Object.entries<unknown>(keys) }];
  }));
  const isKnown = typeof environment === 'string' && sections.has(environment);
  const chain = new Set(isKnown ? [environment] : sections.keys());
  for (const name of chain) chain.add(sections.get(name)?.parent ?? name);
  const config = new Map<string, Value>();
  for (const name of [...chain].reverse()) {
    for (const [key, written] of sections.get(name)?.keys ?? []) {
      const lowerKey = key.toLowerCase();
      if (!Array.isArray(written)) config.set(lowerKey, iniValue(run, String(written)));
      else for (const [index, item] of written.entries()) config.set(`${lowerKey}.${isKnown ? '' : name}${index}`, iniValue(run, String(item)));
    }
  }
  return config;
}

/** PHP joins quoted text and the values of constants: `APPLICATION_PATH "/models"`. */
function iniValue(run: Run, written: string): Value {
  return concat([...written.matchAll(/"([^"]*)"|'([^']*)'|[^"']+/g)].map(([part, double, single]) => {
    const word = part.trim();
    const defined = run.store.get(run.state.symbol('constant', word))?.value;
    return double ?? single ?? defined ?? (run.workspace.declarationsOf('constant', word).length > 0 ? guessConstant(run, word) : word);
  }));
}

import { child } from '../../host/paths.ts';
import { createObject } from '../../runtime/evaluator/members.ts';
import type { Natives } from '../../runtime/natives.ts';
import type { Run } from '../../runtime/run.ts';
import { merge } from '../../runtime/values/elements.ts';
import { is, PhpArray, type PhpObject, type Value } from '../../runtime/values/value.ts';
import { isRecord } from '../../workspace/json-file.ts';
import type { Project } from '../../workspace/project.ts';
import type { ComposerProject } from '../composer/composers.ts';
import type { Context } from '../framework.ts';
import { Aside, methodResult, returnedValue } from './parts/aside.ts';
import { optionOf, pairsOf } from './parts/options.ts';

const FACADES = 'Illuminate\\Support\\Facades\\';
const COLLECTION = 'illuminate\\support\\collection';
/** The usual aliases that stand for no facade. */
const OTHER_ALIASES = ['Arr', 'Eloquent', 'Str'];

/** Whether Laravel's `AliasLoader` makes up this class: from config/app.php, the framework's defaults, or a package. */
export function facadeAliases(project: Project, { workspace, composers }: Context): (name: string) => boolean {
  const composer = composers.of(project);
  const facade = composer?.find(`${FACADES}Facade`, []).file;
  const collections = new Collections();
  const aside = new Aside(workspace, [collections]);
  const defaults = facade === undefined ? undefined : aside.inFile(facade, (run) => collections.itemsOf(methodResult(run, 'defaultAliases')));
  collections.defaults = defaults;
  const configured = ['config/app.php', 'app/config/app.php']
    .map((path) => aside.inFile(child(project.root, path), (run) => optionOf(returnedValue(run), 'aliases'))).find((value) => value !== undefined);
  const isExact = is(configured, 'array') && configured.isExact;
  const names = new Set([...[configured, isExact ? undefined : defaults].flatMap(pairsOf).map(([name]) => name), ...discovered(project, composer)]);
  // Before Laravel 9 only an application lists the usual aliases, and a package cannot see that list.
  const isUsual = (name: string): boolean => OTHER_ALIASES.includes(name) || composer?.find(FACADES + name, []).file !== undefined;
  return (name) => names.has(name) || name.startsWith('Facades\\') || (!isExact && !defaults && !name.includes('\\') && isUsual(name));
}

/** Package discovery: `extra.laravel.aliases`, unless `dont-discover` names the package. */
function discovered({ manifest }: Project, composer: ComposerProject | undefined): string[] {
  const setting = (extra: unknown, key: string): unknown => (isRecord(extra) && isRecord(extra['laravel']) ? extra['laravel'][key] : undefined);
  const packages = composer?.packages() ?? [];
  const ignored = [manifest, ...packages].flatMap((one) => setting(one?.extra, 'dont-discover'));
  return [manifest, ...packages.filter(({ name }) => !ignored.includes('*') && !ignored.includes(name))]
    .map((one) => setting(one?.extra, 'aliases')).filter(isRecord).flatMap(Object.keys);
}

/** As much of `Collection` as `Facade::defaultAliases()->merge([…])->toArray()` needs. */
class Collections implements Natives {
  defaults: Value | undefined;
  private readonly items = new WeakMap<PhpObject, Value>();

  call: Natives['call'] = (run, name, [items]) => (name === 'collect' ? this.create(run, items) : undefined);

  method: Natives['method'] = (run, { className, method, receiver, args: [items = null] }) => {
    if (method === 'defaultaliases') return this.create(run, this.defaults);
    if (className !== COLLECTION || !receiver) return undefined;
    if (method === 'merge') return this.create(run, merge([this.itemsOf(receiver) ?? null, items]));
    if (method === '__construct') this.items.set(receiver, items);
    return ['__construct', 'toarray', 'all'].includes(method) ? this.itemsOf(receiver) : undefined;
  };

  itemsOf(collection: Value | undefined): Value | undefined {
    return is(collection, 'object') ? this.items.get(collection) : undefined;
  }

  private create(run: Run, items: Value | undefined): PhpObject {
    const collection = createObject(run, { name: COLLECTION });
    this.items.set(collection, items ?? new PhpArray(new Map(), null));
    return collection;
  }
}

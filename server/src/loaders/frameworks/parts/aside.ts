import { lowerCase } from '../../../php/names.ts';
import { defineClass, ownMethod } from '../../../runtime/evaluator/classes.ts';
import { createObject } from '../../../runtime/evaluator/members.ts';
import type { Loader } from '../../../runtime/loader.ts';
import { prepareRequest } from '../../../runtime/loading/request.ts';
import type { Natives } from '../../../runtime/natives.ts';
import type { Run } from '../../../runtime/run.ts';
import { Runtime } from '../../../runtime/runtime.ts';
import type { Value } from '../../../runtime/values/value.ts';
import type { World } from '../../../runtime/world.ts';
import type { Workspace } from '../../../workspace/workspace.ts';

const NOTHING_AROUND: World = {
  isWrittenByFunctions: () => true,
  isWrittenByName: () => true,
  isIncludePathChangedByFunctions: () => true,
  includePathChangers: () => [],
  filesMatching: () => [],
  isSuppliedByHost: () => false,
  packageFileOf: () => undefined,
  ambient: () => ({ constant: () => undefined, global: () => undefined, folders: () => [] }),
};

/** Runs a little of a project's PHP apart from the survey, for a framework's settings. A run that fails gives undefined. */
export class Aside {
  private readonly runtime: Runtime;

  constructor(private readonly workspace: Workspace, natives: readonly Natives[] = []) {
    this.runtime = new Runtime(workspace, NOTHING_AROUND, natives, () => undefined);
  }

  /** Runs `body` as code of the file. */
  inFile<T>(file: string, body: (run: Run) => T): T | undefined {
    let result: T | undefined;
    if (this.workspace.host.kind(file) !== 'file') return undefined;
    this.runtime.perform({ file, project: this.workspace.projectOf(file), mode: 'open' }, (run) => {
      prepareRequest(run);
      result = body(run);
    });
    return result;
  }

  /** The loaders that natives register in those functions of the file that name one of these classes. */
  loadersRegisteredIn(file: string, classNames: RegExp): Loader[] {
    const { workspace, runtime } = this;
    const using = workspace.facts(file).references.filter(({ kind, name, within }) => within !== 0 && kind === 'class' && classNames.test(name));
    return [...new Set(using.map(({ within }) => within))].flatMap((index) => {
      const walk = runtime.walk({ file, project: workspace.projectOf(file), mode: 'open', within: index });
      return (walk.get(runtime.state.loaders) ?? []).flatMap(({ loader }) => loader ?? []);
    });
  }
}

/** What the run's file returns. */
export function returnedValue(run: Run): Value {
  return run.machine.load(run, run.frame.file, { by: 'require' });
}

/** What a method without parameters returns, of the first class in the run's file that has it. */
export function methodResult(run: Run, name: string): Value | undefined {
  const { file, facts } = run.frame;
  for (const index of facts.classes.keys()) {
    const owner = defineClass(file, facts, index);
    const method = owner && ownMethod(run, owner, lowerCase(name));
    if (!owner || !method) continue;
    const receiver = createObject(run, { name: owner.name, class: owner });
    return run.machine.call(run, { ...method, static: owner, this: receiver }, [], run.locate(method.function));
  }
  return undefined;
}

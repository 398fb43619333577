import { dirname } from '../../host/paths.ts';
import type { Project } from '../../workspace/project.ts';
import type { Run } from '../run.ts';
import { is, optionsOf, UNKNOWN, type Value } from '../values/value.ts';
import type { Folders } from './include-path.ts';
import type { Miss, Resolution } from './resolve-include.ts';

/** What has been worked out for all includes that search the same folders. */
export interface Search {
  /** For a path that is neither absolute nor begins with a dot. */
  candidates: Folders | undefined;
  /** By the path as it is written. */
  results: Map<string, Resolution | Miss>;
}

/** Old applications look for each file along a long include path, from a dozen possible working directories. */
export class Searches {
  private readonly byKey = new Map<string, Search>();
  private last: { includePath: Value; working: Value; file: string; project: Project; guesses: number; search: Search } | undefined;

  /** For a relative path at the run's present place. */
  at({ store, state, project, frame: { file }, machine }: Run): Search {
    const working = store.get(state.workingDirectory) ?? UNKNOWN;
    const includePath = store.get(state.includePath) ?? '.';
    const guesses = typeof working === 'string' ? 0 : machine.world.ambient(project).folders().length;
    const { last } = this;
    if (last?.file === file && last.includePath === includePath && last.working === working && last.project === project && last.guesses === guesses) return last.search;
    const folders = optionsOf(working).map((option) => (typeof option === 'string' ? option : guesses));
    const search = this.under(`${project.root}\0${dirname(file)}\0${folders.join()}\0${optionsOf(includePath).map(patternText).join(':')}`);
    this.last = { includePath, working, file, project, guesses, search };
    return search;
  }

  absoluteIn({ root }: Project): Search {
    return this.under(root);
  }

  clear(): void {
    this.byKey.clear();
    this.last = undefined;
  }

  private under(key: string): Search {
    let search = this.byKey.get(key);
    if (!search) this.byKey.set(key, (search = { candidates: undefined, results: new Map() }));
    return search;
  }
}

export function patternText(option: Value): string {
  return typeof option === 'string' ? option : is(option, 'pattern') ? option.parts.join('*') : '*';
}

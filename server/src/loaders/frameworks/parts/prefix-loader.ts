import { child } from '../../../host/paths.ts';
import { lowerCase } from '../../../php/names.ts';
import type { Attempt, Loader, Lookup, NamingRule } from '../../../runtime/loader.ts';
import type { Location } from '../../../workspace/location.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import { lookUp } from '../../composer/class-loader.ts';
import { attempt, psr0Rule, stemFor } from '../../psr.ts';

export type Prefixes = readonly (readonly [prefix: string, folder: string])[];

interface PrefixOptions {
  source?: Location;
  /** File and folder names are the class's in lower case. */
  isLowerCase?: boolean;
}

/** Takes a prefix off the name, and reads the rest as PSR-0 does, with underscores for folders. */
export class PrefixLoader implements Loader {
  readonly label: string;

  constructor(
    private readonly workspace: Workspace, private readonly title: string, private readonly prefixes: Prefixes, private readonly options: PrefixOptions = {},
  ) {
    // The label tells apart the loaders that one call registers.
    const [first] = prefixes;
    this.label = first ? this.labelOf(...first) : title;
  }

  find(name: string): Lookup {
    return lookUp(this.workspace, name, this.attempts(name));
  }

  /** A path in lower case does not spell its name, so such a rule is left to be inferred. */
  namingRules(): NamingRule[] {
    return this.options.isLowerCase ? [] : this.prefixes.map(([prefix, path]) => {
      const folder = this.workspace.host.realPath(path) ?? path;
      const rest = psr0Rule({ prefix: '', folder, label: this.labelOf(prefix, path), source: this.options.source });
      return {
        ...rest,
        pathFor: (name) => (name.startsWith(prefix) ? rest.pathFor(name.slice(prefix.length)) : undefined),
        nameFor(file, declared) {
          const name = rest.nameFor(file, prefix.endsWith('_') ? prefix : declared);
          return name === undefined ? undefined : prefix + name;
        },
      };
    });
  }

  private *attempts(name: string): Generator<Attempt> {
    for (const [prefix, folder] of this.prefixes) {
      if (!name.startsWith(prefix)) continue;
      const path = `${stemFor('psr-0', '', name.slice(prefix.length))}.php`;
      yield attempt(this.workspace, this.labelOf(prefix, folder), child(folder, this.options.isLowerCase ? lowerCase(path) : path), this.options.source);
    }
  }

  private labelOf(prefix: string, folder: string): string {
    return `${this.title} ${prefix === '' ? '""' : prefix} → ${this.workspace.relative(folder)}/`;
  }
}

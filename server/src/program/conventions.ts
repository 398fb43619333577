import { remembered } from '../host/lazy.ts';
import type { Context, Conventions, Framework } from '../loaders/framework.ts';
import { FRAMEWORKS } from '../loaders/frameworks/frameworks.ts';
import type { FileFacts } from '../php/facts.ts';
import { lineage, type Project } from '../workspace/project.ts';

export type NamedConventions = Conventions & { framework: string };

/** The frameworks that each project uses. */
export class Frameworks {
  private readonly byProject = new Map<Project, readonly NamedConventions[]>();
  /** For each project, what each framework has found. Null if the project does not use it. */
  private readonly detected = new Map<Project, Map<Framework, NamedConventions | null>>();

  constructor(private readonly context: Context) {}

  /** Some learn from code. Whether a project uses one at all depends only on the files within it. */
  noteEdit(file: string, before: FileFacts): void {
    const { workspace } = this.context;
    const [around, after] = [lineage(workspace.projectOf(file)), workspace.facts(file)];
    for (const [project, found] of this.detected) {
      for (const [framework, conventions] of found) {
        if (conventions ? conventions.outlivesEdit?.(before, after) : !around.includes(project)) continue;
        found.delete(framework);
      }
    }
    this.byProject.clear();
  }

  /** With those of the projects around it. */
  of(project: Project): readonly NamedConventions[] {
    let found = this.byProject.get(project);
    if (!found) {
      const own = FRAMEWORKS.flatMap((framework) => this.detect(project, framework) ?? []);
      this.byProject.set(project, (found = [...own, ...(project.parent ? this.of(project.parent) : [])]));
    }
    return found;
  }

  /** The name of the framework that does this with the file. */
  which(does: 'hosts' | 'loads' | 'leavesOut' | 'ignores', file: string): string | undefined {
    return this.of(this.context.workspace.projectOf(file)).find((conventions) => conventions[does]?.(file))?.framework;
  }

  private detect(project: Project, framework: Framework): NamedConventions | null {
    const found = remembered(this.detected, project, () => new Map());
    if (!found.has(framework)) {
      const conventions = framework.detect?.(project, this.context);
      found.set(framework, conventions ? { ...conventions, framework: framework.name } : null);
    }
    return found.get(framework) ?? null;
  }
}

import type { Context, Conventions } from '../loaders/framework.ts';
import { FRAMEWORKS } from '../loaders/frameworks/frameworks.ts';
import type { Project } from '../workspace/project.ts';

export type NamedConventions = Conventions & { framework: string };

/** The frameworks that each project uses. */
export class Frameworks {
  private readonly byProject = new Map<Project, readonly NamedConventions[]>();

  constructor(private readonly context: Context) {}

  /** Some learn from code, which has changed. */
  forget(): void {
    this.byProject.clear();
  }

  /** With those of the projects around it. */
  of(project: Project): readonly NamedConventions[] {
    let found = this.byProject.get(project);
    if (!found) {
      const own = FRAMEWORKS.flatMap((framework) => {
        const conventions = framework.detect?.(project, this.context);
        return conventions ? [{ ...conventions, framework: framework.name }] : [];
      });
      this.byProject.set(project, (found = [...own, ...(project.parent ? this.of(project.parent) : [])]));
    }
    return found;
  }

  /** The name of the framework that does this with the file. */
  which(does: 'hosts' | 'loads' | 'leavesOut' | 'ignores', file: string): string | undefined {
    return this.of(this.context.workspace.projectOf(file)).find((conventions) => conventions[does]?.(file))?.framework;
  }
}

import { isWithin } from '../host/paths.ts';
import type { Composers } from '../loaders/composer/composers.ts';
import type { NamingRule } from '../runtime/loader.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Site } from '../runtime/trace.ts';
import type { Location } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Absence, absencesIn } from './absences.ts';
import type { Frameworks } from './conventions.ts';
import { DynamicReach } from './dynamic-reach.ts';
import { Guards } from './guards.ts';
import type { Happenings } from './happenings.ts';
import { Hosting } from './hosting.ts';
import type { Judged } from './judged.ts';
import type { KnownLoader } from './loader-binder.ts';
import { Names } from './names.ts';
import type { PackageNames } from './package-names.ts';
import { Placement } from './placement.ts';
import type { Survey } from './survey.ts';
import type { Surveyed } from './surveyed.ts';
import { Users } from './users.ts';

/** All that is known of how a workspace loads. Rules, fixes and queries ask it; it is dropped when a file changes. */
export class Program implements Judged {
  readonly workspace: Workspace;
  readonly composers: Composers;
  readonly frameworks: Frameworks;
  readonly survey: Survey;
  readonly happenings: Happenings;
  readonly packageNames: PackageNames;
  readonly placement: Placement;
  readonly reach: DynamicReach;
  readonly hosting: Hosting;
  readonly names: Names;
  readonly guards: Guards;
  /** Whether the file has changed since the survey. */
  readonly isEdited: (file: string) => boolean = () => false;
  /** Whether a place that a walk has noted is still where it was. */
  readonly isAsSeen: (walk: Walk, place: Location) => boolean = () => true;
  private readonly absences = new Map<string, Absence[]>();

  /** @param borrowed the tables of an earlier program, which span the workspace */
  constructor(
    { workspace, composers, frameworks, survey, happenings, packageNames }: Surveyed,
    borrowed?: Pick<Program, 'hosting' | 'guards' | 'placement'>,
    readonly users = new Users(workspace),
  ) {
    // The argument may be the last program, which would keep all those before it alive.
    const surveyed = { workspace, composers, frameworks, survey, happenings, packageNames };
    ({ workspace: this.workspace, composers: this.composers, frameworks: this.frameworks } = surveyed);
    ({ survey: this.survey, happenings: this.happenings, packageNames: this.packageNames } = surveyed);
    this.placement = new Placement(surveyed, borrowed?.placement.lateSetUp);
    this.reach = new DynamicReach(surveyed, this.placement);
    this.guards = borrowed?.guards ?? new Guards(surveyed);
    this.hosting = borrowed?.hosting ?? new Hosting(surveyed, this.guards);
    this.names = new Names(this);
  }

  absencesIn(file: string): readonly Absence[] {
    let found = this.absences.get(file);
    if (!found) this.absences.set(file, (found = absencesIn(this, file)));
    return found;
  }

  /** The rules that govern this file, most specific first. */
  namingRules(file: string): readonly NamingRule[] {
    return this.placement.rulesFor(file);
  }

  /** Those that may have a place for a class which the file uses: the file's own, and then its project's. */
  namingRulesFor(file: string, className: string): readonly NamingRule[] {
    const rulesOf = (loader: KnownLoader): readonly NamingRule[] => (loader.isDoubtful ? [] : loader.namingRules({ className }));
    return [...this.placement.rulesFor(file, rulesOf), ...this.survey.loaders.of(`${this.workspace.projectOf(file).root}/index.php`).flatMap(rulesOf)];
  }

  /** The real paths that an include is known to lead to. */
  includeTargets(file: string, site: number): readonly string[] {
    return [...(this.survey.graph.destinations(file, site)?.targets ?? [])];
  }

  includers(file: string): readonly Site[] {
    return this.survey.graph.includers(file);
  }

  /** The walks whose ends tell of the global variables. */
  get walks(): readonly Walk[] {
    return this.survey.walks;
  }

  /** Whether code in one file can see what the other declares: not if they belong to separate applications. */
  canMeet(user: string, declarer: string): boolean {
    const [a, b] = [this.workspace.projectOf(user).root, this.workspace.projectOf(declarer).root];
    if (isWithin(a, b) || isWithin(b, a) || this.composers.loading(user).some((composer) => this.composers.loading(declarer).includes(composer))) return true;
    return [...this.survey.graph.leadingTo(declarer)].some((file) => this.workspace.projectOf(file).root === a);
  }
}

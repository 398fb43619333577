import type { Walk } from '../runtime/runtime.ts';
import { type Event, filesBlamedFor } from '../runtime/trace.ts';
import type { Location } from '../workspace/location.ts';
import { Excuses } from './excuses.ts';
import { type Happening, Happenings } from './happenings.ts';
import { Names } from './names.ts';
import { Program } from './program.ts';
import type { Survey } from './survey.ts';
import type { Route } from './traces.ts';
import { Users } from './users.ts';

/** What short walks have found out about the present text. */
interface Taken {
  /** Their happenings stand in for those in the edited files. */
  walks: readonly Walk[];
  survey: Survey;
  /** The last program's tables know includes that have gone or moved. */
  judgesAnew: boolean;
}

/** The present text of each file against the last walks. It borrows the tables that span the workspace, so it costs little to make. */
export class Provisional extends Program {
  override readonly names: Names;
  override readonly isAsSeen = (walk: Walk, { file }: Location): boolean => !this.isEdited(file) || this.taken.includes(walk);
  private readonly taken: readonly Walk[];

  constructor(
    last: Program, override readonly isEdited: (file: string) => boolean,
    { walks, survey, judgesAnew }: Taken = { walks: [], survey: last.survey, judgesAnew: false }, readonly fresh = new Happenings(walks),
  ) {
    const users = new Users(last.workspace, { users: last.users, isEdited });
    super({ ...last, survey, happenings: new UneditedHappenings(last.happenings, isEdited, fresh) }, judgesAnew ? undefined : last, users);
    this.taken = walks;
    this.names = new (class extends Names {
      override isReferenced(className: string): boolean {
        return last.names.isReferenced(className);
      }
    })(this, new Excuses(this, last.names.excuses.library));
  }

  override get walks(): readonly Walk[] {
    return this.survey.walks.map((walk) => this.taken.find(({ start }) => start === walk.start) ?? walk);
  }
}

/** The events of an edited file hold offsets and indexes of its old text. */
class UneditedHappenings extends Happenings {
  constructor(private readonly last: Happenings, private readonly isEdited: (file: string) => boolean, private readonly fresh: Happenings) {
    super([]);
  }

  override in<K extends Event['kind']>(file: string, kind: K): readonly Happening<K>[] {
    return (this.isEdited(file) ? this.fresh : this.last).in(file, kind);
  }

  override inEveryRun<H extends { route: Route }>(happenings: readonly H[]): readonly H[] {
    return happenings.some(({ route }) => this.fresh.has(route.walk)) ? this.fresh.inEveryRun(happenings) : this.last.inEveryRun(happenings);
  }

  override all<K extends Event['kind']>(kind: K): Happening<K>[] {
    const isInEdited = ({ event }: Happening<Event['kind']>): boolean => (
      event.kind !== 'loaded' && event.kind !== 'resolved' && filesBlamedFor(event).some(this.isEdited));
    return [...this.last.all(kind).filter((one) => !isInEdited(one)), ...this.fresh.all(kind).filter(isInEdited)];
  }
}

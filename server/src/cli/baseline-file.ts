import { Baseline, BaselineProblem } from '../engine.ts';
import type { Source } from '../host/host.ts';
import { dirname } from '../host/paths.ts';
import { eventualRealPath, writeFiles, WriteRefused } from '../host/write-files.ts';
import { Failure, type Context } from './context.ts';
import type { Reported } from './report.ts';
import type { Session } from './session.ts';
import { counted, tell } from './terminal.ts';

/** The file that `--baseline` or `--write-baseline` names. */
export class BaselineFile {
  private readonly file: string;
  private readonly source?: Source;
  private readonly baseline: Baseline;

  constructor(
    private readonly named: string,
    need: 'must-exist' | 'may-be-new',
    private readonly session: Session,
    private readonly context: Context,
  ) {
    this.file = eventualRealPath(session.host, session.absolute(named));
    this.baseline = new Baseline(dirname(this.file));
    if (need === 'may-be-new' && !session.host.kind(this.file)) return;
    const source = session.host.read(this.file);
    if ('problem' in source) throw new Failure(`The baseline ${named} ${source.problem}.`);
    this.source = source;
    if (need === 'may-be-new' && source.text.trim() === '') return;
    try {
      this.baseline = Baseline.parse(source.text, dirname(this.file));
    } catch (error) {
      if (!(error instanceof BaselineProblem)) throw error;
      throw new Failure(`The baseline ${named} ${error.message}.${need === 'may-be-new' ? ' Delete it, or name another file.' : ''}`);
    }
  }

  /** The findings that the baseline does not hold. Tells of the entries, in the checked paths, that no longer occur. */
  filter(diagnostics: readonly Reported[]): Reported[] {
    const gone = this.baseline.unmatched(diagnostics, this.session.host).filter(({ file }) => this.session.covers(file));
    const places = this.session.places();
    for (const { file, code, text, count } of gone) {
      tell(this.context, `No longer occurs: ${code} in ${places.path(file)} at \`${text}\`${count > 1 ? ` (${count} times)` : ''}`);
    }
    if (gone.length > 0) tell(this.context, `To drop what no longer occurs, run with --write-baseline ${this.named}`);
    return this.baseline.filter(diagnostics, this.session.host);
  }

  /** Replaces the entries of the checked paths, and keeps the others. */
  record(diagnostics: readonly Reported[]): void {
    const { file, source, session } = this;
    const text = this.baseline.without((recorded) => session.covers(recorded)).with(diagnostics, session.host).toString();
    try {
      writeFiles({
        rewrites: source ? [{ file, before: source, after: { text, encoding: 'utf8' } }] : [],
        creations: source ? [] : [{ file, text }],
        moves: [],
      });
    } catch (error) {
      throw error instanceof WriteRefused ? new Failure(`The baseline ${this.named} ${error.problem}.`) : error;
    }
    tell(this.context, `Recorded ${counted(diagnostics.length, 'finding')} in ${this.named}`);
  }
}

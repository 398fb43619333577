import { compareReview } from '../../support/reviews.js';
import { median, percentile } from '../speed/processes.js';

export const isAlarm = ({ severity }) => severity === 'error' || severity === 'warning';

/** What the editor shows of a project's edited files before all walks are taken again, and how soon. */
export class Retakes {
  static HEAD = ['| Project | Edits | Break the file | Shown at once | Reviewed | Median | Slowest | All walks | Taken back | Flickering | Late |', '|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|'];
  #edits = 0;
  #breaking = 0;
  #atOnce = 0;
  #times = [];
  #walkTimes = [];
  #counts = { takenBack: 0, flickering: 0, late: 0 };

  constructor(engine, show) {
    Object.assign(this, { engine, show });
  }

  /** Call it right after an update. `before` and `after` are the files' findings; all walks are taken if `after` is absent. */
  async measure(files, before, after) {
    const { engine } = this;
    const early = files.map((file) => engine.preview(file).filter(({ code }) => !engine.doubtedCodes(file).includes(code)));
    const spots = files.map((file) => engine.spotCheck(file)?.diagnostics ?? []);
    const started = performance.now();
    await engine.retake();
    const reviews = files.map((file) => engine.review(file));
    const reviewed = performance.now();
    const final = after ?? files.map((file) => engine.diagnose(file));
    if (!after) this.#walkTimes.push(performance.now() - reviewed);
    this.#edits++;
    spots.forEach((diagnostics, index) => this.#count({ takenBack: compareReview({ diagnostics }, before[index], final[index]).takenBack }));
    const lackedBy = (shown) => files.flatMap((_, index) => compareReview({ diagnostics: shown(index) }, before[index], final[index].filter(isAlarm)).late);
    const [brought, waiting] = [lackedBy(() => []), lackedBy((index) => [...early[index], ...spots[index]])];
    this.#breaking += Number(brought.length > 0);
    this.#atOnce += Number(waiting.length < brought.length);
    if (brought[0] && waiting.length === brought.length) console.log('not at once:', this.show(brought[0].location.file, brought[0].location.start), brought[0].code);
    if (reviews.includes(undefined)) return;
    this.#times.push(reviewed - started);
    reviews.forEach((review, index) => this.#count(compareReview(review, before[index], final[index])));
  }

  #count(byKind) {
    for (const [kind, found] of Object.entries(byKind)) {
      this.#counts[kind] += found.length;
      for (const { code, location, message } of found) console.log(`${kind}:`, this.show(location.file, location.start), code, message);
    }
  }

  row(name) {
    const times = [median(this.#times), percentile(this.#times, 1), median(this.#walkTimes)].map((time) => `${Math.round(time).toLocaleString('en')} ms`);
    return `| ${[name, this.#edits, this.#breaking, this.#atOnce, this.#times.length, ...times, ...Object.values(this.#counts)].join(' | ')} |`;
  }
}

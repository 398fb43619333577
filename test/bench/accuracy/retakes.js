import { compareReview } from '../../support/reviews.js';
import { median, percentile } from '../speed/processes.js';

/** What the editor shows of a project's edited files before all walks are taken again, and how soon. */
export class Retakes {
  static HEAD = ['| Project | Edits | Findings at once | Reviewed | Median | Slowest | All walks | Taken back | Flickering | Late |', '|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|'];
  #edits = 0;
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
    const paths = files.map((file) => engine.spotCheck(file)?.diagnostics ?? []);
    const started = performance.now();
    await engine.retake();
    const reviews = files.map((file) => engine.review(file));
    const reviewed = performance.now();
    const final = after ?? files.map((file) => engine.diagnose(file));
    if (!after) this.#walkTimes.push(performance.now() - reviewed);
    this.#edits++;
    paths.forEach((diagnostics, index) => {
      this.#atOnce += diagnostics.length;
      this.#count({ takenBack: compareReview({ diagnostics }, [], final[index]).takenBack });
    });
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
    return `| ${[name, this.#edits, this.#atOnce, this.#times.length, ...times, ...Object.values(this.#counts)].join(' | ')} |`;
  }
}

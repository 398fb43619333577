import { compareReview } from '../../support/reviews.js';
import { median, percentile } from '../speed/processes.js';

/** What the editor shows of a project's edited files before all walks are taken again, and how soon. */
export class Retakes {
  static HEAD = ['| Project | Edits | Reviewed | Median | Slowest | All walks | Taken back | Flickering | Late |', '|---|--:|--:|--:|--:|--:|--:|--:|--:|'];
  #edits = 0;
  #times = [];
  #walkTimes = [];
  #counts = { takenBack: 0, flickering: 0, late: 0 };

  constructor(engine, show) {
    Object.assign(this, { engine, show });
  }

  /** Call it right after an update. `before` and `after` are the files' findings; all walks are taken if `after` is absent. */
  async measure(files, before, after) {
    const { engine } = this;
    const started = performance.now();
    await engine.retake();
    const reviews = files.map((file) => engine.review(file));
    const reviewed = performance.now();
    const final = after ?? files.map((file) => engine.diagnose(file));
    if (!after) this.#walkTimes.push(performance.now() - reviewed);
    this.#edits++;
    if (reviews.includes(undefined)) return;
    this.#times.push(reviewed - started);
    reviews.forEach((review, index) => {
      for (const [kind, found] of Object.entries(compareReview(review, before[index], final[index]))) {
        this.#counts[kind] += found.length;
        for (const { code, location, message } of found) console.log(`${kind}:`, this.show(location.file, location.start), code, message);
      }
    });
  }

  row(name) {
    const times = [median(this.#times), percentile(this.#times, 1), median(this.#walkTimes)].map((time) => `${Math.round(time).toLocaleString('en')} ms`);
    return `| ${[name, this.#edits, this.#times.length, ...times, ...Object.values(this.#counts)].join(' | ')} |`;
  }
}

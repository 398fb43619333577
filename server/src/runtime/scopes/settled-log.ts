import { bisect } from '../../php/bisect.ts';
import type { Settled } from './access.ts';

/**
 * By name, the step since which every path has assigned the variable. It keeps each change and copies nothing, so a branch costs
 * what it assigns, and the state at an include costs nothing.
 */
export class SettledLog {
  private readonly histories = new Map<string, { time: number; step: number | undefined }[]>();
  /** The changes that are in force, with what they replaced. */
  private readonly journal: { name: string; old: number | undefined }[] = [];
  private time = 0;

  get(name: string): number | undefined {
    return this.histories.get(name)?.at(-1)?.step;
  }

  set(name: string, step: number): void {
    this.journal.push({ name, old: this.get(name) });
    this.write(name, step);
  }

  /** Runs a branch, takes back what it has set, and gives that. */
  aside(branch: () => void): Map<string, number> {
    const mark = this.journal.length;
    branch();
    const changes = new Map<string, number>();
    for (const { name, old } of this.journal.splice(mark)) {
      if (changes.has(name)) continue;
      changes.set(name, this.get(name) ?? -1);
      this.write(name, old);
    }
    return changes;
  }

  /** The present state, which later changes leave as it is. */
  snapshot(): Settled {
    const { histories, time } = this;
    const get = (name: string): number | undefined => {
      const history = histories.get(name) ?? [];
      return history[bisect(history.length, (index) => (history[index]?.time ?? 0) >= time) - 1]?.step;
    };
    return { get, has: (name) => get(name) !== undefined };
  }

  private write(name: string, step: number | undefined): void {
    const change = { time: this.time++, step };
    const history = this.histories.get(name);
    if (history) history.push(change);
    else this.histories.set(name, [change]);
  }
}

/** So many of the answers from between two analyses are kept. */
const MOST_PASSING = 500;

/** Remembers what loaders have answered. Each key stroke in a name asks for another, and those answers must not pile up. */
export class Answers {
  /** Present between an edit and the next analysis. */
  private passing: { table: Map<string, unknown>; name: string }[] | undefined;

  remember<T>(compute: (name: string) => T): (name: string) => T {
    const table = new Map<string, T>();
    return (name) => {
      let answer = table.get(name);
      if (answer !== undefined) return answer;
      table.set(name, (answer = compute(name)));
      this.passing?.push({ table, name });
      return answer;
    };
  }

  noteEdit(): void {
    this.passing ??= [];
    if (this.passing.length > MOST_PASSING) for (const { table, name } of this.passing.splice(0)) table.delete(name);
  }

  /** What is asked from now on stays. */
  noteAnalysis(): void {
    for (const { table, name } of this.passing ?? []) table.delete(name);
    this.passing = undefined;
  }
}

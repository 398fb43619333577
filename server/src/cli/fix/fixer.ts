import { FixRefused, preferredOf, type Diagnostic, type Fix } from '../../engine.ts';
import { append } from '../../host/lists.ts';
import { WriteRefused, type FileChanges } from '../../host/write-files.ts';
import type { Session } from '../session.ts';
import { Batch } from './batch.ts';
import { moved } from './draft-host.ts';
import { fileChangesOf, pathsOf } from './file-changes.ts';

export interface Policy {
  unsafe: boolean;
  only?: readonly string[];
  /** May throw `WriteRefused`. */
  write(changes: FileChanges): void;
}

export interface Attempt {
  /** As "src/Cart.php:3", before the fix. */
  where: string;
  code: string;
  title: string;
  /** Why it was not applied. */
  refusal?: string;
  /** It was the disk that refused. */
  failed?: boolean;
}

/** Causes go before their symptoms, which then need no fix of their own. */
const FIRST = ['invalid-autoload-rule', 'namespace-mismatch', 'unresolved-include', 'case-mismatch'];
const MOST_ROUNDS = 1000;

/** Applies fixes in rounds, one rule at a time, and checks again after each round. */
export class Fixer {
  readonly attempts: Attempt[] = [];
  /** How many findings looked alike when one of them was last tried. Unless there are fewer now, that fix did not help. */
  private readonly tried = new Map<string, number>();
  private rounds = 0;

  constructor(private readonly session: Session, private readonly policy: Policy) {}

  get isCutShort(): boolean {
    return this.rounds >= MOST_ROUNDS;
  }

  /** Returns the diagnostics that are left. */
  run(found: Diagnostic[]): Diagnostic[] {
    const { only } = this.policy;
    let diagnostics = found;
    for (let before = -1; before < this.rounds;) {
      before = this.rounds;
      for (const code of new Set([...FIRST, ...diagnostics.map((diagnostic) => diagnostic.code)])) {
        if (only && !only.includes(code)) continue;
        while (!this.isCutShort && this.round(diagnostics.filter((diagnostic) => diagnostic.code === code))) {
          this.rounds++;
          diagnostics = this.session.diagnose();
        }
      }
    }
    return diagnostics;
  }

  /** Whether anything was tried. */
  private round(diagnostics: readonly Diagnostic[]): boolean {
    const { engine, host, roots, paths } = this.session;
    const { steps } = this.choose(diagnostics);
    const changed: string[] = [];
    for (const { edit, members } of steps) {
      let changes: FileChanges | undefined;
      try {
        changes = fileChangesOf(edit, { host, roots, isEditable: (path) => engine.isEditable(path) });
        this.policy.write(changes);
        changed.push(...pathsOf(changes));
        for (const { from, to } of changes.moves) for (const path of [...paths]) paths.add(moved(path, from, to));
        this.attempts.push(...members);
      } catch (error) {
        if (!(error instanceof WriteRefused)) throw error;
        const refusal = `${this.session.places().path(error.file)} ${error.problem}.`;
        this.attempts.push(...members.map((member) => ({ ...member, refusal, failed: changes !== undefined })));
      }
    }
    if (changed.length > 0) engine.update(changed);
    return steps.length > 0;
  }

  private choose(diagnostics: readonly Diagnostic[]): Batch<Attempt> {
    const batch = new Batch<Attempt>();
    const places = this.session.places();
    const alike = new Map<string, Diagnostic[]>();
    for (const diagnostic of diagnostics) {
      const key = this.keyOf(diagnostic);
      append(alike, key, diagnostic);
    }
    for (const [key, group] of alike) {
      if (group.length >= (this.tried.get(key) ?? Infinity)) continue;
      for (const diagnostic of group) {
        const fix = batch.mayTake(diagnostic) ? this.preferredFix(diagnostic) : undefined;
        if (!fix) continue;
        const attempt = { where: places.label(diagnostic.location), code: diagnostic.code, title: fix.title };
        try {
          const edit = fix.edit();
          if (edit.command || !batch.add(attempt, diagnostic, edit)) continue;
        } catch (error) {
          if (!(error instanceof FixRefused)) throw error;
          this.attempts.push({ ...attempt, refusal: error.message });
        }
        this.tried.set(key, group.length);
      }
    }
    return batch;
  }

  private preferredFix(diagnostic: Diagnostic): Fix | undefined {
    const fix = preferredOf(diagnostic.fixes());
    return fix?.safe || this.policy.unsafe ? fix : undefined;
  }

  /** Offsets and line numbers shift from round to round, but the marked text stays. */
  private keyOf({ code, location: { file, start, end } }: Diagnostic): string {
    const source = this.session.host.read(file);
    return `${file}\0${code}\0${'text' in source ? source.text.slice(start, end) : ''}`;
  }
}

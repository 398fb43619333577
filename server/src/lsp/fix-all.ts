import { FixRefused, type Diagnostic, type Edit, type TextChange } from '../engine.ts';

/** Each diagnostic's preferred fix, where it is safe and only changes text. One that touches an earlier one's text waits. */
export function fixAll(diagnostics: readonly Diagnostic[]): Edit {
  const changes: TextChange[] = [];
  for (const diagnostic of diagnostics) {
    const fresh = safeChanges(diagnostic).filter((change) => !changes.some((taken) => isSame(taken, change)));
    if (!fresh.some((change) => changes.some((taken) => touches(taken, change)))) changes.push(...fresh);
  }
  return { changes };
}

function safeChanges(diagnostic: Diagnostic): TextChange[] {
  const [preferred] = diagnostic.fixes();
  if (!preferred?.safe) return [];
  try {
    const { changes, creations = [], moves = [], saveAsUtf8 = [], command } = preferred.edit();
    return command || creations.length + moves.length + saveAsUtf8.length > 0 ? [] : changes;
  } catch (error) {
    if (error instanceof FixRefused) return [];
    throw error;
  }
}

function isSame(a: TextChange, b: TextChange): boolean {
  return a.file === b.file && a.start === b.start && a.end === b.end && a.text === b.text;
}

function touches(a: TextChange, b: TextChange): boolean {
  return a.file === b.file && a.start <= b.end && b.start <= a.end;
}

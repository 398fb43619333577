import { closest } from 'fastest-levenshtein';
import { preferredOf, RULES, type Diagnostic } from '../../engine.ts';
import { EXIT, Failure, type Context, type ExitStatus } from '../context.ts';
import { diffOf } from '../fix/diff.ts';
import { DraftHost } from '../fix/draft-host.ts';
import { Fixer } from '../fix/fixer.ts';
import { statusOf, tally } from '../report.ts';
import { Session, type SessionOptions } from '../session.ts';
import { counted, lines, printable, tell } from '../terminal.ts';

export interface FixOptions extends SessionOptions {
  unsafe?: boolean;
  only?: string[];
  diff?: boolean;
}

export async function fix(paths: readonly string[], options: FixOptions, context: Context): Promise<ExitStatus> {
  const { unsafe = false, only, diff } = options;
  only?.forEach(requireRule);
  const host = new DraftHost();
  const session = new Session(paths, options, context, host);
  // Workers read the disk themselves, so the text that each file must still have on writing is taken before they do.
  for (const file of session.engine.files()) host.read(file);
  await session.index();
  session.tellOfEmptyPaths();
  const found = session.diagnose();
  const fixer = new Fixer(session, { unsafe, only, write: (changes) => (diff ? host.draft(changes) : host.save(changes)) });
  const left = fixer.run(found);

  for (const { where, code, title, refusal } of fixer.attempts) {
    if (refusal !== undefined) tell(context, `${where}: ${code}: "${title}" was not applied: ${refusal}`);
  }
  if (fixer.isCutShort) tell(context, 'Stopped before all was fixed. Run the command again to go on.');
  const applied = fixer.attempts.filter(({ refusal }) => refusal === undefined);
  context.stdout.write(diff ? diffOf(host.drafted(), session.places(), context) : lines([
    ...applied.map(({ where, code, title }) => printable(`${where}: ${code}: ${title}`)),
    `Applied ${counted(applied.length, 'fix', 'fixes')}. ${left.length > 0 ? `Left: ${tally(left)}.` : 'No findings are left.'}`,
    ...unsafe ? [] : unsafeOffer(left.filter(({ code }) => only?.includes(code) ?? true)),
  ]));
  return fixer.attempts.some(({ failed }) => failed) ? EXIT.failure : statusOf(diff ? found : left, 'warning');
}

function requireRule(code: string): void {
  const codes = RULES.map((rule) => rule.code);
  if (!codes.includes(code)) throw new Failure(`No rule has the code "${code}". Did you mean ${closest(code, codes)}?`);
}

function unsafeOffer(left: readonly Diagnostic[]): string[] {
  const count = left.filter((diagnostic) => preferredOf(diagnostic.fixes())?.safe === false).length;
  return count > 0 ? [`${counted(count, 'finding has', 'findings have')} a fix to review: add --unsafe --diff`] : [];
}

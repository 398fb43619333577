import { FAILURES } from './failures.js';
import { innerBlocks } from './model.js';
import { runInLoadstone, runInPhp } from './run.js';

// These say that two things meet in one run, so they are wrong even on a line that a guard kept from running.
const ABOUT_THE_RUN = new Set(['duplicate-definition', 'repeated-include', 'include-cycle']);

/** Whether PHP ran the program `clean`, and the `disagreement` with Loadstone, if there is one. */
export async function compare(program) {
  const run = await runInPhp(program);
  return { clean: !run.failure, disagreement: run.failure ? missedFailure(program, run) : falseError(program, run) };
}

function missedFailure(program, run) {
  const { message, file, line } = run.failure;
  const failure = FAILURES.find(({ pattern }) => pattern.test(message));
  if (!failure) return { kind: 'unforeseen failure', program, php: `fails ${message}`, reports: [], mark: {} };
  const name = message.match(failure.pattern).slice(1).find(Boolean);
  if (failure.isExempt?.(run, name)) return undefined;
  const reports = runInLoadstone(program);
  if (reports.some((found) => failure.codes.includes(found.code) && failure.explains(found, run, name))) return undefined;
  const php = `fails ${message.replace(/ \((previously|tried) .*/, '')}`;
  return { kind: `missed: ${failure.kind}`, program, php, reports, mark: { file, line, text: failure.codes[0] } };
}

function falseError(whole, { trace }) {
  const ran = new Set(trace.map(({ statement }) => statement));
  const program = withoutIdleCode(whole, ran);
  const reports = runInLoadstone(program);
  const wrong = reports.find(({ severity, code, statement }) => severity === 'error' && (ABOUT_THE_RUN.has(code) || ran.has(statement)));
  return wrong && { kind: `false: ${wrong.code}`, program, php: 'clean', reports, mark: { ...wrong, text: `!${wrong.code}` } };
}

/** Empties the files and routines that PHP never entered, and adds each copy that this takes of a statement to `ran`. */
export function withoutIdleCode(program, ran) {
  const ifEntered = (block) => (ran.has(block[0]) ? block.map(prune) : []);
  const prune = (statement) => {
    if (innerBlocks(statement).length === 0) return statement;
    const { kind, body, otherwise } = statement;
    const copy = { ...statement, body: kind === 'routine' ? ifEntered(body) : body.map(prune), otherwise: otherwise?.map(prune) };
    if (ran.has(statement)) ran.add(copy);
    return copy;
  };
  return program.map(({ path, body }) => ({ path, body: ifEntered(body) }));
}

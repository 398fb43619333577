import { signatureOf } from '../../server/src/runtime/evaluator/builtin-calls.ts';
import { engineFor } from './engine.js';

/** What `work` gives, and how often its walks came to a call of `basename`. */
export function countingRuns(work) {
  const counter = startCounting();
  try {
    return { result: work(), runs: counter.runs };
  } finally {
    counter.stop();
  }
}

/** The same for work that gives a promise. */
export async function countingRunsOf(work) {
  const counter = startCounting();
  return { result: await work().finally(counter.stop), runs: counter.runs };
}

function startCounting() {
  const signature = signatureOf('basename');
  const { model } = signature;
  const counter = { runs: 0, stop: () => void (signature.model = model) };
  signature.model = () => String(counter.runs++);
  return counter;
}

/** The same for the findings in these files. */
export function countedCheck(files) {
  const { result, runs } = countingRuns(() => {
    const { engine } = engineFor(files);
    return engine.files().flatMap((file) => engine.diagnose(file)).map(({ code }) => code);
  });
  return { codes: result, runs };
}

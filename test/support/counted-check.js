import { signatureOf } from '../../server/src/runtime/evaluator/builtin-calls.ts';
import { engineFor } from './engine.js';

/** What `work` gives, and how often its walks came to a call of `basename`. */
export function countingRuns(work) {
  const signature = signatureOf('basename');
  const { model } = signature;
  let runs = 0;
  signature.model = () => String(runs++);
  try {
    return { result: work(), runs };
  } finally {
    signature.model = model;
  }
}

/** The same for the findings in these files. */
export function countedCheck(files) {
  const { result, runs } = countingRuns(() => {
    const { engine } = engineFor(files);
    return engine.files().flatMap((file) => engine.diagnose(file)).map(({ code }) => code);
  });
  return { codes: result, runs };
}

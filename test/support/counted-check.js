import { signatureOf } from '../../server/src/runtime/evaluator/builtin-calls.ts';
import { engineFor } from './engine.js';

/** The findings, and how often the walks came to a call of `basename`. */
export function countedCheck(files) {
  const signature = signatureOf('basename');
  const { model } = signature;
  let runs = 0;
  signature.model = () => String(runs++);
  try {
    const { engine } = engineFor(files);
    return { codes: engine.files().flatMap((file) => engine.diagnose(file)).map(({ code }) => code), runs };
  } finally {
    signature.model = model;
  }
}

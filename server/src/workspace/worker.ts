import { serve } from '../host/workers.ts';
import { factsOf, type Input } from './fact-store.ts';

/** The body of a thread that parses files for `Workspace.index`. */
export function runWorker(): void {
  serve((inputs: Input[]) => inputs.map(factsOf));
}

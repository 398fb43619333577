import { basename } from '../../host/paths.ts';
import type { Attempt } from '../loader.ts';
import type { Autoloading, Run } from '../run.ts';
import { presenceWith } from '../state/state.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { declaresClass } from './autoload.ts';
import { includeFound, type Including } from './include-outcomes.ts';
import { wasTested } from './missing-files.ts';
import type { Resolution } from './resolve-include.ts';

/** An include inside an autoload callback. Gives undefined where it is an ordinary one, as of the loader's class map. */
export function includeForLoader(
  run: Run, question: Autoloading, including: Including, known: readonly Resolution[], patterns: readonly string[],
): Value | undefined {
  const { name, lookup } = question;
  const note = (path: string, outcome: Attempt['outcome']): void => noteAttempt(question, { loader: question.label, path, outcome, source: including.at });
  const found = known.filter((resolution) => resolution.outcome === 'found').filter(({ fault, native }) => fault !== 'case' && !native);
  const hit = found.find(({ file }) => declaresClass(run.workspace, file, name));
  if (hit) {
    note(hit.file, 'found');
    if (lookup.file === undefined || !declaresClass(run.workspace, lookup.file, name)) lookup.file = hit.file;
    return loadClassFile(run, question, including, hit);
  }
  if (patterns.length > 0) {
    lookup.unknown ??= 'the path that it includes is not known';
    if (question.isProbe) lookup.patterns = [...lookup.patterns ?? [], ...patterns];
    return UNKNOWN;
  }
  // A file whose name the include spells out is one of the loader's own.
  const classFile = found.find(({ file }) => !including.site.tail.endsWith(basename(file))
    && run.workspace.outline(file).declarations.some(({ kind }) => kind === 'class'));
  if (classFile) {
    note(classFile.file, 'declares-other');
    lookup.file ??= classFile.file;
    return includeFound(run, including, classFile);
  }
  if (known.some((resolution) => resolution.outcome === 'found' && resolution.fault !== 'case')) return undefined;
  // The top level of a file that the loader has opened is no part of the loader.
  const isOfOpenedFile = including.site.within === 0 && lookup.file === including.where.file;
  if (isOfOpenedFile && !known.some((resolution) => resolution.outcome === 'missing' && resolution.isForeign)) return undefined;
  for (const resolution of known) {
    const path = resolution.outcome === 'missing' ? resolution.path : (resolution.tried[0] ?? resolution.written);
    note(path, resolution.outcome === 'found' ? 'other-case' : 'missing');
    if (resolution.outcome === 'missing' && resolution.isForeign) lookup.looksOutside = true;
    else if (!including.site.silenced && !wasTested(run, resolution.tried) && lookup.unknown === undefined) {
      run.record({ kind: 'loader-miss', ...including.where, name, path, stops: question.precedes });
    }
  }
  return false;
}

/** A path counts once, with the last that was learnt of it. */
export function noteAttempt({ lookup }: Autoloading, attempt: Attempt): void {
  const index = lookup.tried.findIndex(({ path }) => path === attempt.path);
  lookup.tried[index < 0 ? lookup.tried.length : index] = attempt;
}

function loadClassFile(run: Run, question: Autoloading, including: Including, hit: Extract<Resolution, { outcome: 'found' }>): Value {
  run.record({ kind: 'resolved', ...including.where, targets: [hit.file], patterns: [], tried: [], isForLoader: true });
  if (question.isProbe) {
    if (hit.fault === 'backslash') {
      run.record({ kind: 'misspelt', ...including.where, how: 'backslash', written: hit.written, target: hit.file, loading: question.name });
    }
    run.flow.alive = false;
    return UNKNOWN;
  }
  const { steps } = run;
  question.isCallbackRunning = false;
  const value = includeFound(run, including, hit);
  question.isCallbackRunning = true;
  question.lastStep += run.steps - steps;
  if (!run.workspace.listsAll && run.workspace.facts(hit.file).declarations.length === 0) vouchFor(run, question.name);
  return value;
}

/** An excerpt has emptied the class's file, but the loader may go on to ask whether the class is there now. */
function vouchFor({ store, state }: Run, name: string): void {
  store.set(state.symbol('class', name), presenceWith(true, store.clock));
}

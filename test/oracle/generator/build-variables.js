import { ENTRY_POINT } from './model.js';
import { seededRandom } from './random.js';
import { FORMS } from './render.js';

const NAMES = ['a', 'b', 'c', 'd'];
const KEYWORDS = ['require', 'include', 'require_once'];
const MAX_DEPTH = 4;

/** A program that loads without fault, and sets and reads a few variables wherever it likes. No condition in it is unknown. */
export function generateWithVariables(seed) {
  const random = seededRandom(seed);
  const entry = { path: ENTRY_POINT, body: [{ kind: 'root' }] };
  const program = [entry];
  const helper = { kind: 'helper', symbol: { type: 'function', name: 'load' }, form: 'function', keyword: random.pick(KEYWORDS) };
  const routines = [];
  // Only what is finished is used again, so nothing recurs.
  const finished = { files: [], calls: [] };
  const formOf = (kind) => random.pick(Object.keys(FORMS[kind]));
  const variable = (kind) => () => ({ kind, name: random.pick(NAMES), form: FORMS[kind] && formOf(kind) });
  const [set, read, global] = ['set', 'read', 'global'].map(variable);
  const include = (target) => (random.chance(0.2)
    ? { kind: 'include', target, helper: { ...helper } }
    : { kind: 'include', target, keyword: random.pick(KEYWORDS), style: random.pick(['dir', 'constant']) });

  const newInclude = (depth) => {
    const file = { path: `file${program.length}.php`, body: [] };
    program.push(file);
    file.body.push(...block(depth));
    finished.files.push(file.path);
    return include(file.path);
  };
  const newCall = (depth) => {
    const body = [...(random.chance(0.3) ? [global()] : []), ...block(depth)];
    const form = formOf('routine');
    const made = { form, symbol: { type: form === 'function' ? 'function' : 'class', name: `R${routines.length}` } };
    routines.push({ kind: 'routine', ...made, body });
    finished.calls.push(made);
    return { kind: 'call', ...made };
  };
  const includeAgain = (depth) => (finished.files.length > 0 ? include(random.pick(finished.files)) : newInclude(depth));
  const callAgain = (depth) => (finished.calls.length > 0 ? { kind: 'call', ...random.pick(finished.calls) } : newCall(depth));
  const branch = (depth) => ({ kind: 'branch', holds: random.chance(0.5), form: formOf('condition'), body: block(depth), otherwise: block(depth) });
  const loop = (depth) => ({ kind: 'loop', form: formOf('loop'), body: block(depth) });
  const steps = [set, set, set, set, set, read, read, read, newInclude, newInclude, newInclude, includeAgain, newCall, callAgain, branch, loop];

  function block(depth, length = random.between(1, 3)) {
    return Array.from({ length }, () => random.pick(depth < MAX_DEPTH - 1 ? steps : [set, read])(depth + 1));
  }

  const body = block(0, random.between(3, 7));
  entry.body.push(helper, ...routines, ...body);
  return program;
}

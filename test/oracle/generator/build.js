import { AUTOLOADED, ENTRY_POINT } from './model.js';
import { FORMS } from './render.js';

const MAX_DEPTH = 4;
const FOLDERS = ['', '', 'lib/', 'lib/db/', 'app/'];
const ONCE = ['require_once', 'include_once'];
const KEYWORDS = ['require', 'include', ...ONCE];
const PREFIXES = { class: 'C', interface: 'I', trait: 'T', function: 'f', constant: 'K' };

/**
 * A program that is meant to work, written in the order in which it runs. The `place` that is passed down holds what is `loaded`
 * by then, and whether the code is at a file's `top` level, `inClass`, or `repeats`.
 */
export function buildProgram(random) {
  let count = 0;
  const entry = { path: ENTRY_POINT, body: [{ kind: 'root' }] };
  const place = {
    random,
    program: [entry],
    fresh: (prefix) => `${prefix}${++count}`,
    loaded: { symbols: [], files: [], helpers: [], autoloaders: [] },
    depth: 0,
    top: true,
  };
  entry.body.push(...block(place, random.between(4, 8)));
  return place.program;
}

const STEPS = [
  declaration, declaration, declaration, use, use, use, newInclude, newInclude, newInclude, includeAgain, guardedAgain,
  reentrantInclude, helper, routine, branch, loop, autoloader, autoloadedClass, autoloadedClass,
];

function block(place, length = place.random.between(1, 3)) {
  const inner = { ...place, depth: place.depth + 1 };
  return Array.from({ length }, () => place.random.pick(inner.depth < MAX_DEPTH ? STEPS : [declaration, use])(inner)).flat();
}

const unreached = (place) => ({ ...place, loaded: structuredClone(place.loaded) });
const formOf = ({ random }, kind) => random.pick(Object.keys(FORMS[kind]));
const guard = (place, symbol, body) => ({ kind: 'guard', symbol, form: formOf(place, 'guard'), body });
const newSymbol = (place, type) => ({ type, name: place.fresh(PREFIXES[type]) });

function declare(place, symbol) {
  const { random, loaded } = place;
  const parentTypes = { class: ['class', 'interface', 'trait'], interface: ['interface'], trait: ['trait'] }[symbol.type] ?? [];
  const parents = parentTypes.map((type) => random.pick(loaded.symbols.filter((known) => known.type === type)))
    .filter((parent) => parent && random.chance(0.6));
  loaded.symbols.push(symbol);
  return { kind: 'declare', symbol, parents, form: place.top && random.chance(0.5) ? 'const' : 'define' };
}

function declaration(place) {
  const symbol = newSymbol(place, place.random.pick(place.inClass ? ['function', 'constant'] : ['class', ...Object.keys(PREFIXES)]));
  if (!place.repeats && place.random.chance(0.8)) return [declare(place, symbol)];
  return [guard(place, symbol, [declare({ ...place, top: false }, symbol)])];
}

function guardedAgain(place) {
  const symbol = place.random.pick(place.loaded.symbols);
  return symbol && !place.inClass ? [guard(place, symbol, [{ kind: 'declare', symbol, parents: [], form: 'define' }])] : [];
}

function use(place) {
  const symbol = place.random.pick(place.loaded.symbols);
  return symbol ? [{ kind: 'use', symbol, form: formOf(place, symbol.type) }] : [];
}

function include(place, target, keywords) {
  const via = place.random.pick(place.loaded.helpers.filter(({ keyword }) => keywords.includes(keyword)));
  if (via && place.random.chance(0.5)) return { kind: 'include', target, helper: { ...via } };
  return { kind: 'include', target, keyword: place.random.pick(keywords), style: formOf(place, 'path') };
}

function newFile(place, path = `${place.random.pick(FOLDERS)}${place.fresh('file')}.php`) {
  const file = { path, body: [] };
  place.program.push(file);
  return { file, inside: { ...place, top: true, inClass: false, repeats: false } };
}

function newInclude(place) {
  const { file, inside } = newFile(place);
  const statement = include(place, file.path, place.repeats ? ONCE : KEYWORDS);
  place.loaded.files.push(file.path);
  file.body.push(...block(inside, place.random.between(1, 4)));
  if (place.random.chance(0.15)) file.body.push({ kind: 'return' }, ...block(unreached(inside), 1));
  return [statement];
}

function includeAgain(place) {
  const target = place.random.pick(place.loaded.files);
  return target ? [include(place, target, ONCE)] : [];
}

/** Two plain includes of one file, which a guard around the include or at the top of the file makes harmless. */
function reentrantInclude(place) {
  const { file, inside } = newFile(place);
  const symbol = newSymbol(place, place.random.pick(['class', 'function', 'constant']));
  const includes = [include(place, file.path, KEYWORDS), include(place, file.path, KEYWORDS)];
  file.body.push(declare(inside, symbol));
  if (symbol.type !== 'constant') return includes.map((statement) => guard(place, symbol, [statement]));
  file.body.unshift({ kind: 'bail', symbol });
  file.body.push(...block({ ...inside, repeats: true }, 1));
  return includes;
}

function callable(place) {
  const form = formOf(place, 'routine');
  return { form, symbol: newSymbol(place, form === 'function' ? 'function' : 'class') };
}

function helper(place) {
  if (!place.top) return [];
  const made = { ...callable(place), keyword: place.random.pick(KEYWORDS) };
  place.loaded.helpers.push(made);
  return [{ kind: 'helper', ...made }];
}

function routine(place) {
  if (!place.top) return [];
  const made = callable(place);
  const repeats = place.random.chance(0.3);
  const body = block({ ...place, top: false, inClass: made.form !== 'function', repeats });
  const statements = [{ kind: 'routine', ...made, body }, { kind: 'call', ...made }];
  if (place.random.chance(0.3)) statements.reverse();
  return repeats ? [...statements, { kind: 'call', ...made }] : statements;
}

function branch(place) {
  const inside = { ...place, top: false };
  const holds = place.random.chance(0.5);
  const skipped = block(unreached(inside), 1);
  const taken = block(inside);
  const [body, otherwise] = holds ? [taken, skipped] : [skipped, taken];
  return [{ kind: 'branch', holds, form: formOf(place, 'condition'), body, otherwise }];
}

function loop(place) {
  return [{ kind: 'loop', form: formOf(place, 'loop'), body: block({ ...place, top: false, repeats: true }) }];
}

function autoloader(place) {
  if (place.loaded.autoloaders.length > 0) return [];
  const statement = { kind: 'autoloader', form: formOf(place, 'autoloader') };
  place.loaded.autoloaders.push(statement);
  return [statement];
}

function autoloadedClass(place) {
  if (place.loaded.autoloaders.length === 0) return [];
  const symbol = newSymbol(place, place.random.pick(['class', 'class', 'interface', 'trait']));
  const { file, inside } = newFile(place, `${AUTOLOADED}/${symbol.name}.php`);
  file.body.push(declare(inside, symbol));
  return use(place);
}

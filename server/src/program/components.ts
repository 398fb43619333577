import { append } from '../host/lists.ts';
import { basename } from '../host/paths.ts';
import type { FileFacts, Reference } from '../php/facts.ts';
import { textOf } from '../php/folding.ts';
import type { Call, Expression } from '../php/load-program.ts';
import { calleeOf } from '../php/name-scope.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { referencesIn, visitConditioned } from './conditions.ts';
import { perFile } from './file-tables.ts';
import { isMisspelling } from './slips.ts';
import type { Surveyed } from './surveyed.ts';

const SWITCH = /active|enabled|installed|loaded|available|(?:module|plugin|app|addon)exists/;
/** As `crmInstalled()` and `isCrmInstalled()`. */
const NAMED_SWITCH = /^(?:is)?(\w{3,}?)(?:is)?(?:active|enabled|installed|available)$/;
const CLASS_FILE_END = /^([A-Z_]|(\.class)?\.php$)/;
/** Shorter words are part of a function's name by chance. */
const SHORTEST = 5;

/** What a call such as `is_active('Gallery')` or `gallery_is_enabled()` asks about, in lower case and without underscores. */
interface Switch {
  callee: string;
  args: string[];
}

/** Whether the name belongs to an optional part that the workspace lacks, and is used only where the application says that this part is on. */
export function isOfAbsentComponent({ workspace, survey }: Surveyed, file: string, reference: Reference): boolean {
  const { kind, name, fallback = name } = reference;
  if (namesTried(reference).some((tried) => workspace.declarationsOf(kind, tried).length > 0)) return false;
  const namespaces = fallback.split('\\').slice(0, -1);
  const words = namespaces.length > 0 ? fallback.split('\\') : fallback.split('_', 1);
  const isNamed = (word: string, { callee, args }: Switch): boolean =>
    args.includes(plain(word)) || (namespaces.includes(word) && word.length >= SHORTEST && callee.includes(plain(word)));
  const isAbsent = (word: string): boolean =>
    [word, lowerCase(word)].every((stem) => [`*/${stem}/*`, `*/${stem}.*`].every((pattern) => survey.patterns.files(pattern).length === 0));
  // As `crm` of `crmDealFields`. No folder or class file may be named so, since `cacheEnabled()` tells nothing of `CacheStore`.
  const prefixes = kind === 'class' && namespaces.length === 0 ? prefixesOf(fallback) : [];
  const isAskedFor = (prefix: string, { callee, args }: Switch): boolean => args.includes(plain(prefix)) || NAMED_SWITCH.exec(callee)?.[1] === plain(prefix);
  const isUnused = (prefix: string): boolean => !isMisspelling(workspace, file, kind, name) && [prefix, lowerCase(prefix)].every((stem) =>
    survey.patterns.files(`*/${stem}/*`).length === 0
    && !survey.patterns.files(`*/${stem}*.php`).some((other) => basename(other).startsWith(stem) && CLASS_FILE_END.test(basename(other).slice(stem.length))));
  return switchesAround(workspace.facts(file), reference).some((one) => words.some((word) => isNamed(word, one) && isAbsent(word))
    || prefixes.some((prefix) => isAskedFor(prefix, one) && isUnused(prefix)));
}

/** The name up to each of its further capitals. */
function prefixesOf(className: string): string[] {
  return [...className.matchAll(/(?<=[a-z\d])[A-Z]/g)].map(({ index }) => className.slice(0, index));
}

const switchesByFunction = perFile(() => new Map<number, Map<Reference, Switch[]>>());

function switchesAround(facts: FileFacts, reference: Reference): readonly Switch[] {
  const { within } = reference;
  const known = switchesByFunction(facts).get(within);
  if (known) return known.get(reference) ?? [];
  const calleeIn = (part: Expression): string =>
    plain(part.op === 'methodCall' || part.op === 'staticCall' ? textOf(part.name) ?? '' : calleeOf(part, facts.references));
  const switches = new Map<Reference, Switch[]>();
  visitConditioned(programToRead(facts, within), (part): part is Call => SWITCH.test(calleeIn(part)), (calls, code) => {
    const asked = calls.map((call) => ({ callee: calleeIn(call), args: (call.args ?? []).map(({ value }) => plain(textOf(value) ?? '')) }));
    for (const use of referencesIn(facts, code)) for (const one of asked) append(switches, use, one);
  });
  switchesByFunction(facts).set(within, switches);
  return switches.get(reference) ?? [];
}

function plain(word: string): string {
  return lowerCase(word).replace(/[-_]/g, '');
}

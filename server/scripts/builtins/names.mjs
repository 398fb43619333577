import { NEWEST_PHP, OLDEST_PHP } from '../../src/php/builtins/versions.ts';
import { symbolKey } from '../../src/php/names.ts';
import { CORRECTIONS } from './corrections.mjs';
import { MANDATORY_SINCE } from './extensions.mjs';
import { KINDS } from './format.mjs';
import { lifetimes } from './lifetimes.mjs';
import { SUPPLEMENT } from './supplement.mjs';

/** Every built-in name: what the builds declare, then the supplement, then the corrections. */
export function names(builds) {
  return KINDS.flatMap((kind) => {
    const entries = lifetimes(kind, builds);
    for (const [name, facts] of listed(SUPPLEMENT, kind)) {
      const key = symbolKey(kind, name);
      if (entries.has(key)) throw new Error(`The ${kind} ${name} is known already. Take it out of the supplement.`);
      entries.set(key, { name, since: OLDEST_PHP, until: NEWEST_PHP, conditional: true, ...facts });
    }
    for (const [pattern, facts] of listed(CORRECTIONS, kind)) {
      const matches = ({ name }) => (pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern);
      const matching = [...entries.values()].filter(matches);
      if (matching.length === 0) throw new Error(`The correction for ${pattern} matches no ${kind}.`);
      for (const entry of matching) Object.assign(entry, facts);
    }
    return [...entries.values()].map(({ conditional, ...entry }) => ({
      kind,
      alwaysSince: conditional ? undefined : MANDATORY_SINCE.get(entry.extension),
      ...entry,
    }));
  });
}

function listed(groups, kind) {
  return groups.flatMap((group) => {
    const facts = Object.fromEntries(Object.entries(group).filter(([key]) => !KINDS.includes(key)));
    return (group[kind]?.split(/\s+/) ?? []).map((name) => [name, facts]);
  });
}

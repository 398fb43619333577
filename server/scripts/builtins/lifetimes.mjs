import { NEWEST_PHP, OLDEST_PHP, PHP_VERSIONS } from '../../src/php/builtins/versions.ts';
import { symbolKey } from '../../src/php/names.ts';
import { LIFETIMES, PECL, WASM_EXTENSIONS, WASM_NAMES } from './extensions.mjs';

/**
 * Every name of one kind that the builds (oldest first) declare, by key, with the versions that have it.
 * A version has a name unless a build shows otherwise.
 */
export function lifetimes(kind, builds) {
  const sightings = new Map();
  for (const build of builds) {
    for (const [extension, declared] of Object.entries(build.extensions)) {
      if (WASM_EXTENSIONS.has(extension)) continue;
      for (const name of declared[kind].filter((each) => !WASM_NAMES.has(each))) {
        const key = symbolKey(kind, name);
        const earlier = sightings.get(key) ?? { extensions: [], having: [] };
        sightings.set(key, { name, extensions: [...earlier.extensions, extension], having: [...earlier.having, build] });
      }
    }
  }
  return new Map([...sightings].map(([key, sighting]) => [key, lifetime(sighting, builds)]));
}

function lifetime({ name, extensions, having }, builds) {
  const extension = extensions.at(-1);
  const [first, last] = [having[0].version, having.at(-1).version];
  const { since = OLDEST_PHP, until = NEWEST_PHP } = LIFETIMES.get(extension) ?? {};
  const lacking = PECL.has(extension) ? [] : builds.filter((build) => !having.includes(build) && couldHave(build, extensions));

  // A build that lacks the name while its version has it was configured without it, and so may its whole family be.
  const configuredOut = new Set(lacking.filter(({ version }) => version >= first && version <= last).map(({ family }) => family));
  const absent = lacking.filter(({ family }) => !configuredOut.has(family)).map(({ version }) => version);
  const [before, after] = [absent.findLast((version) => version < first), absent.find((version) => version > last)];
  return {
    name,
    extension,
    since: before ? PHP_VERSIONS.find((version) => version > before) : since,
    until: after ? PHP_VERSIONS.findLast((version) => version < after) : until,
    conditional: configuredOut.size > 0,
  };
}

function couldHave(build, extensions) {
  // Before 8.2 there was no `random`; its older names were in `standard`.
  return extensions.some((extension) => extension === 'random' || extension in build.extensions);
}

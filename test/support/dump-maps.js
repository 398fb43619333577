// What `composer dump-autoload` works out. This shares no code with Loadstone, and the oracle holds it equal to Composer.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const anyOf = (flags, ...patterns) => new RegExp(patterns.map(({ source }) => source).join('|'), flags);

/** Comments, strings, heredocs and inline HTML. */
const NOT_CODE = anyOf('gm', /\/\*[^]*?\*\//, /(?:\/\/|#(?!\[)).*/, /'(?:\\[^]|[^'\\])*'/, /"(?:\\[^]|[^"\\])*"/,
  /<<<\s*(['"]?)(\w+)\1[^]*?^\s*\2\b/, /\?>[^]*?(?=<\?|$(?![^]))/);
const DECLARATION = anyOf('gi', /(?<![\w$:>\\])namespace\s*([\w\\\x80-\uffff]*)\s*[;{]/,
  /(?<![\w$:>\\])(?:class|interface|trait|enum)\s+(?!extends\b|implements\b)([\w\x80-\uffff]+)/);

export function dumpMaps(folder) {
  const manifest = readJson(path.join(folder, 'composer.json'));
  const config = manifest.config ?? {};
  const vendor = path.resolve(folder, config['vendor-dir'] ?? 'vendor');
  const installedFile = path.join(vendor, 'composer/installed.json');
  const installed = fs.existsSync(installedFile) ? readJson(installedFile) : [];
  const packages = (installed.packages ?? installed)
    .filter(({ name }) => installed.dev || !installed['dev-package-names']?.includes(name))
    .map((entry) => ({ ...entry, folder: path.join(vendor, entry.name) }));
  const root = { name: '__root__', ...manifest, folder };
  const roots = installed.dev ? [root, { ...root, autoload: manifest['autoload-dev'], 'include-path': [] }] : [root];
  const owners = [...roots, ...dependenciesFirst(packages).reverse()];
  const maps = { vendor, config, psr4: prefixes(owners, 'psr-4'), psr0: prefixes(owners, 'psr-0') };
  return {
    ...maps,
    classmap: classmap(owners, maps),
    files: new Map([...dependenciesFirst(packages), ...roots].flatMap((owner) => listed(owner, 'files')
      .map((file) => [createHash('md5').update(`${owner.name}:${file}`).digest('hex'), within(owner, file)]))),
    includePaths: [root, ...packages].flatMap((owner) => (owner['include-path'] ?? []).map((entry) => within(owner, entry))),
  };
}

const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
const listed = (owner, key) => owner.autoload?.[key] ?? [];
const within = (owner, entry) => path.resolve(owner.folder, `./${entry}`);
const byKey = ([a], [b]) => (a < b ? -1 : 1);

function dependenciesFirst(packages) {
  const weight = (name, seen) => packages.filter((user) => user.require?.[name] && !seen.includes(user.name))
    .reduce((sum, user) => sum + 1 + weight(user.name, [...seen, user.name]), 0);
  return packages.toSorted((a, b) => weight(b.name, [b.name]) - weight(a.name, [a.name]) || a.name.localeCompare(b.name));
}

function prefixes(owners, standard) {
  const found = new Map();
  for (const owner of owners) {
    for (const [prefix, folders] of Object.entries(listed(owner, standard))) {
      found.set(prefix, [...found.get(prefix) ?? [], ...[folders].flat().map((entry) => within(owner, entry))]);
    }
  }
  return new Map([...found].sort(byKey).reverse());
}

function classmap(owners, { vendor, config, psr4, psr0 }) {
  const excluded = owners.flatMap((owner) => listed(owner, 'exclude-from-classmap')
    .map((entry) => new RegExp(`^${pattern(within(owner, entry))}($|/)`)));
  const found = new Map();
  const scan = (start, belongs) => {
    for (const file of filesBelow(start).filter((candidate) => !excluded.some((exclusion) => exclusion.test(candidate)))) {
      for (const name of classesIn(file)) if (!found.has(name) && belongs(name, file.replace(/\.\w+$/, ''))) found.set(name, file);
    }
  };
  owners.flatMap((owner) => listed(owner, 'classmap').flatMap((entry) => expand(within(owner, entry))))
    .forEach((start) => scan(start, () => true));
  if (config['optimize-autoloader'] || config['classmap-authoritative']) {
    const psr4Path = (name, prefix) => name.slice(prefix.length);
    const psr0Path = (name) => name.replace(/_(?=[^\\]*$)/g, '/');
    for (const [rules, pathOf] of [[psr4, psr4Path], [psr0, psr0Path]]) {
      for (const [prefix, folders] of rules) {
        folders.forEach((start) => scan(start, (name, stem) =>
          name.startsWith(prefix) && stem === path.join(start, ...pathOf(name, prefix).split('\\'))));
      }
    }
  }
  found.set('Composer\\InstalledVersions', path.join(vendor, 'composer/InstalledVersions.php'));
  return new Map([...found].sort(byKey));
}

function pattern(glob) {
  return glob.replace(/[.+?^${}()|[\]\\]/g, '\\$&').replace(/\*\*?/g, (stars) => (stars === '*' ? '[^/]+' : '.+'));
}

function expand(glob) {
  if (!glob.includes('*')) return [glob];
  const matches = new RegExp(`^${pattern(path.basename(glob))}$`);
  return expand(path.dirname(glob)).filter((parent) => fs.existsSync(parent)).flatMap((parent) =>
    fs.readdirSync(parent).map((name) => path.join(parent, name))
      .filter((entry) => matches.test(path.basename(entry)) && fs.statSync(entry).isDirectory()));
}

function filesBelow(start, seen = new Set()) {
  if (!fs.existsSync(start) || seen.has(fs.realpathSync(start))) return [];
  seen.add(fs.realpathSync(start));
  if (!fs.statSync(start).isDirectory()) return /\.(php|inc|hh)$/.test(start) ? [start] : [];
  return fs.readdirSync(start).filter((name) => !name.startsWith('.')).flatMap((name) => filesBelow(path.join(start, name), seen));
}

function classesIn(file) {
  let namespace = '';
  return [...`?>${fs.readFileSync(file, 'utf8')}`.replace(NOT_CODE, ' ').matchAll(DECLARATION)].flatMap(([, entered, name]) => {
    namespace = entered ?? namespace;
    return name ? [namespace ? `${namespace}\\${name}` : name] : [];
  });
}

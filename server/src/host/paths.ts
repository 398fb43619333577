const ROOT = /^(?:[A-Za-z]:(?:\/|$)|\/\/[^/.][^/]*\/[^/]+(?:\/|$)|\/)/;
const SLASH = 47;
const UNTIDY = /\/\/|(?:^|\/)\.\.?(?:\/|$)|.\/$|^[a-z]:|^.:$/;

/** Removes `.`, `..`, and repeated and closing slashes, without looking at the disk. A backslash is an ordinary character. */
export function normalize(path: string): string {
  const isPlain = path.charCodeAt(0) === SLASH && !path.includes('/.') && !path.includes('//') && !path.endsWith('/');
  if (isPlain || (path !== '' && !UNTIDY.test(path))) return path;
  const root = rootOf(path);
  const segments: string[] = [];
  for (const segment of path.slice(root.length).split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') segments.push(segment);
    else if (segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (root === '') segments.push(segment);
  }
  const rest = segments.join('/');
  if (root === '') return rest === '' ? '.' : rest;
  if (root === '/') return root + rest;
  if (!root.startsWith('//')) return `${root.slice(0, 2).toUpperCase()}/${rest}`;
  const share = root.replace(/\/$/, '');
  return rest === '' ? share : `${share}/${rest}`;
}

export function join(...parts: string[]): string {
  let path = '';
  for (const part of parts) {
    if (path === '') path = part;
    else if (path.endsWith('/')) path += part.replace(/^\/+/, '');
    else if (part !== '') path += part.charCodeAt(0) === SLASH ? part : `/${part}`;
  }
  return normalize(path);
}

/** As `join`, for a normalised folder and the name of one of its entries. */
export function child(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function resolve(base: string, path: string): string {
  return isAbsolute(path) ? normalize(path) : join(base, path);
}

/** The folder of a root is the root itself. */
export function dirname(path: string): string {
  const cut = lastSlash(path);
  if (cut > 2 && path[1] !== '/') return path.slice(0, cut);
  const root = rootOf(path);
  if (root !== '' && cut < root.length) return normalize(root);
  return cut < 0 ? '.' : path.slice(0, cut);
}

export function basename(path: string): string {
  return path.slice(lastSlash(path) + 1);
}

/** Without the dot. A name's leading dot starts no extension. */
export function extension(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > lastSlash(path) + 1 ? path.slice(dot + 1) : '';
}

export function isAbsolute(path: string): boolean {
  return path.charCodeAt(0) === SLASH || ROOT.test(path);
}

/** True for the folder itself too. */
export function isWithin(folder: string, path: string): boolean {
  const { length } = folder;
  if (path.length <= length) return path === folder;
  // `startsWith` goes character by character, and most paths start alike.
  return (path.charCodeAt(length) === SLASH || folder.endsWith('/')) && path.slice(0, length) === folder;
}

/** Empty for the same path; `to` itself when it is on another drive or share. */
export function relative(from: string, to: string): string {
  if (isWithin(from, to)) return to.slice(from.endsWith('/') ? from.length : from.length + 1);
  let climb = '';
  for (const above of ancestors(from)) {
    if (isWithin(above, to)) return join(climb, relative(above, to));
    climb += '../';
  }
  return to;
}

/** The path itself, then each folder above it. */
export function* ancestors(path: string): Generator<string> {
  for (let current = path, previous = ''; current !== previous; previous = current, current = dirname(current)) yield current;
}

/** The path and the folders above it that the table lacks, outermost first, and what it has for the one above those. */
export function unknownAncestors<T>(path: string, table: ReadonlyMap<string, T>): { unknown: string[]; nearest: T | undefined } {
  const unknown = [path];
  let nearest: T | undefined;
  for (let above = dirname(path); above !== unknown.at(-1) && (nearest = table.get(above)) === undefined; above = dirname(above)) unknown.push(above);
  return { unknown: unknown.reverse(), nearest };
}

export function fromNative(path: string, platform: string = process.platform): string {
  if (platform !== 'win32') return normalize(path.replace(/^\/+/, '/'));
  return normalize(path.replaceAll('\\', '/').replace(/^\/\/\?\/UNC\//, '//').replace(/^\/\/\?\//, ''));
}

export function toNative(path: string, platform: string = process.platform): string {
  return platform === 'win32' ? path.replaceAll('/', '\\') : path;
}

/** `lastIndexOf` leaves compiled code, which costs more than the few characters of a name. */
function lastSlash(path: string): number {
  let at = path.length - 1;
  while (at >= 0 && path.charCodeAt(at) !== SLASH) at--;
  return at;
}

function rootOf(path: string): string {
  return ROOT.exec(path)?.[0] ?? '';
}

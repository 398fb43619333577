import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Calls `use` with a temporary folder that holds `files`, and removes the folder afterwards. KEEP=1 leaves it and prints its path. */
export async function inFolder(files, use) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'loadstone-'))).replaceAll('\\', '/');
  try {
    writeFiles(root, files);
    return await use(root);
  } finally {
    if (process.env.KEEP) console.log(root);
    else fs.rmSync(root, { recursive: true });
  }
}

/** `files` maps each relative path to text, bytes, or `{ link: TARGET }`. */
export function writeFiles(root, files) {
  for (const [file, content] of Object.entries(files)) {
    const target = path.join(root, file);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    if (typeof content === 'object' && 'link' in content) fs.symlinkSync(content.link, target);
    else fs.writeFileSync(target, content);
  }
}

/** What `writeFiles` takes, with one character for each byte. */
export function readFiles(root, folder = '') {
  return Object.assign({}, ...fs.readdirSync(path.join(root, folder), { withFileTypes: true }).map((entry) => {
    const file = path.posix.join(folder, entry.name);
    if (entry.isDirectory()) return readFiles(root, file);
    const stored = path.join(root, file);
    return { [file]: entry.isSymbolicLink() ? { link: fs.readlinkSync(stored) } : fs.readFileSync(stored, 'latin1') };
  }));
}

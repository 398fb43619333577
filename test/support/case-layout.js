import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from './folders.js';

const ENCODERS = {
  bom: (text) => `\uFEFF${text}`,
  crlf: (text) => text.replaceAll('\n', '\r\n'),
  cr: (text) => text.replaceAll('\n', '\r'),
  latin1: (text) => Buffer.from(text, 'latin1'),
  utf16: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
};

/** Writes a case's files. `dump(folder)` stands for `composer dump-autoload`. */
export function layOut(testCase, root, dump) {
  const isLate = (file) => file.tags.includes('after-dump');
  write(root, testCase.files.filter((file) => !isLate(file)));
  dumpedFolders(testCase, root).forEach((folder) => dump(folder));
  write(root, testCase.files.filter(isLate));
}

export function dumpedFolders(testCase, root) {
  const folders = testCase.value('dump') ?? (fs.existsSync(path.join(root, 'composer.json')) ? '.' : 'none');
  return folders === 'none' ? [] : folders.split(' ').map((folder) => path.join(root, folder));
}

function write(root, files) {
  const content = ({ link, tags, text }) => (link ? { link } : tags.reduce((data, tag) => ENCODERS[tag]?.(data) ?? data, text));
  writeFiles(root, Object.fromEntries(files.map((file) => [file.file, content(file)])));
}

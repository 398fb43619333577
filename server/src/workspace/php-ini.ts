import { parse } from 'ini';
import { ancestors, child } from '../host/paths.ts';
import { isRecord } from './json-file.ts';
import type { Workspace } from './workspace.ts';

/** What one configuration file sets, as it is written. */
export interface IniSettings {
  file: string;
  folder: string;
  includePath?: string;
  /** Empty where the file turns it off. */
  autoPrependFile?: string;
  autoAppendFile?: string;
}

export const INI_FILES: readonly string[] = ['.user.ini', '.htaccess', 'php.ini'];

/** From the folder and those above it within the workspace, nearest first. */
export function iniFor(workspace: Workspace, start: string): IniSettings[] {
  const found: IniSettings[] = [];
  for (const folder of ancestors(start)) {
    if (folder !== start && !workspace.contains(folder)) break;
    for (const name of INI_FILES) {
      const file = child(folder, name);
      const text = workspace.host.kind(file) === 'file' ? workspace.text(file) : undefined;
      if (text === undefined) continue;
      const values = name === '.htaccess' ? apacheValues(text) : iniValues(text);
      const includePath = values.get('include_path');
      const [autoPrependFile, autoAppendFile] = ['auto_prepend_file', 'auto_append_file'].map((key) => values.get(key)?.replace(/^none$/i, ''));
      if ((includePath ?? autoPrependFile ?? autoAppendFile) === undefined) continue;
      found.push({ file, folder, includePath, autoPrependFile, ...autoAppendFile !== undefined && { autoAppendFile } });
    }
  }
  return found;
}

/** PHP ignores section names, but for `[PATH=…]` and `[HOST=…]`, whose settings hold only there. */
function iniValues(text: string): Map<string, string> {
  const parsed: Record<string, unknown> = parse(text);
  const entries = Object.entries(parsed).flatMap(([key, value]): [string, unknown][] => (
    isRecord(value) && !/^(?:PATH|HOST)=/i.test(key) ? Object.entries(value) : [[key, value]]));
  // PHP reads these words as an empty value.
  const textOf = (value: unknown): string => (/^(?:off|no|none|false|null)$/i.test(String(value)) ? '' : unquoted(String(value)));
  return new Map(entries.flatMap(([key, value]) => (isRecord(value) || Array.isArray(value) ? [] : [[key, textOf(value)] as const])));
}

function apacheValues(text: string): Map<string, string> {
  const directives = text.matchAll(/^[ \t]*php_(?:admin_)?value[ \t]+"?(\w+)"?[ \t]+("[^"\r\n]*"|'[^'\r\n]*'|\S+)/gim);
  return new Map([...directives].map(([, key = '', value = '']) => [key, unquoted(value)]));
}

function unquoted(value: string): string {
  return value.replace(/^(["'])(.*)\1$/, '$2');
}

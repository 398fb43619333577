import { parse } from 'ini';
import { child, dirname } from '../host/paths.ts';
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

/**
 * From the folder and those above it within the workspace, nearest first.
 * @param known the answers so far, for one state of the workspace
 */
export function iniFor(workspace: Workspace, folder: string, known = new Map<string, readonly IniSettings[]>()): readonly IniSettings[] {
  let found = known.get(folder);
  if (!found) {
    const above = dirname(folder);
    const inherited = above !== folder && workspace.contains(above) ? iniFor(workspace, above, known) : [];
    known.set(folder, (found = [...INI_FILES.flatMap((name) => settingsIn(workspace, folder, name) ?? []), ...inherited]));
  }
  return found;
}

function settingsIn(workspace: Workspace, folder: string, name: string): IniSettings | undefined {
  const file = child(folder, name);
  const text = workspace.host.kind(file) === 'file' ? workspace.text(file) : undefined;
  if (text === undefined) return undefined;
  const values = name === '.htaccess' ? apacheValues(text) : iniValues(text);
  const includePath = values.get('include_path');
  const [autoPrependFile, autoAppendFile] = ['auto_prepend_file', 'auto_append_file'].map((key) => values.get(key)?.replace(/^none$/i, ''));
  if ((includePath ?? autoPrependFile ?? autoAppendFile) === undefined) return undefined;
  return { file, folder, includePath, autoPrependFile, ...autoAppendFile !== undefined && { autoAppendFile } };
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

/** What Loadstone adds to the Language Server Protocol. The one file that the server and the VS Code client share. */
import type { Location, Position } from 'vscode-languageserver';

export interface Requests {
  /** Null for a document that the server does not analyse. */
  'loadstone/status': { params: { uri: string }; result: Status | null };
  'loadstone/loading': { params: { uri: string }; result: Loading | null };
  /** Null if there is no name at the position. */
  'loadstone/explain': { params: { uri?: string; subject: string | Position }; result: Explained | null };
  /** Reads the disk afresh, and answers once every diagnostic is published. */
  'loadstone/check': { params: object; result: Totals };
}

/** The server notifies `{ activity }` to a client that declares `Extensions.activity`. */
export const ACTIVITY = 'loadstone/activity';

export type Activity = 'indexing' | 'checking' | 'idle';

/** Commands that a fix can ask the client to run. */
export const CLIENT_COMMANDS = {
  /** Takes the folder's URI. */
  'composer dump-autoload': 'loadstone.dumpAutoload',
  'composer install': 'loadstone.install',
  /** Takes the files' URIs. */
  saveAsUtf8: 'loadstone.saveAsUtf8',
} as const;

/** A client declares these under `capabilities.experimental.loadstone`. */
export interface Extensions {
  activity?: boolean;
  /** It implements `CLIENT_COMMANDS`. */
  commands?: boolean;
  /** It asks the user before it applies the answer to `workspace/willRenameFiles`. */
  confirmsMoves?: boolean;
}

export interface Status {
  project: string;
  manifestUri?: string;
  phpVersions: string;
  unknowns: { message: string; location?: Location }[];
}

export interface Loading {
  loads: LoadedFile[];
  loadedBy: NamedFile[];
  isEntryPoint: boolean;
}

export interface NamedFile {
  /** Relative to the workspace folder. */
  path: string;
  /** Absent where the file is missing or unknown. */
  uri?: string;
}

export interface LoadedFile extends NamedFile {
  /** As "require_once" or "autoload". */
  by: string;
  state: 'loads' | 'may-load' | 'missing' | 'unknown';
  /** The include or reference that loads it. */
  site?: Location;
  children: LoadedFile[];
}

export interface Explained {
  name: string;
  answer: 'yes' | 'no' | 'unknown';
  reason: string;
  places: { role: 'declaration' | 'source' | 'tried' | 'other'; path: string; note: string; location?: Location }[];
}

export interface Totals {
  files: number;
  errors: number;
  warnings: number;
}

/** VS Code turns `[label](command:…)` into a link even in the plain text of a message or a status item. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

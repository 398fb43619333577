/** All that a command knows of the process that it runs in. */
export interface Context extends Installation {
  cwd: string;
  env: Readonly<Record<string, string | undefined>>;
  stdout: Stream;
  stderr: Stream;
}

/** What only the built program has. The tests run the sources without the optional parts. */
export interface Installation {
  version: string;
  /** Without it no worker can start, and no build id tells whose cache is whose. */
  workerScript?: string;
  /** Starts the language server. */
  serve?: () => Promise<void>;
}

export interface Stream {
  isTTY?: boolean;
  write(data: string | Uint8Array): unknown;
}

export const EXIT = { clean: 0, findings: 1, failure: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Loadstone cannot do its job. Each reason is one line for the user. */
export class Failure extends Error {
  readonly reasons: readonly string[];

  constructor(...reasons: string[]) {
    super(reasons.join('\n'));
    this.reasons = reasons;
  }
}

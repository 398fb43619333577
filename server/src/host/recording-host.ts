import { createHash } from 'node:crypto';
import { DiskHost } from './disk-host.ts';
import { exactly } from './stray-bytes.ts';
import type { Entry, Host, ReadProblem, Source } from './host.ts';
import { spellOnDisk } from './spelling.ts';

/** All that was asked of the disk, and one digest of the answers. */
export interface Recording {
  paths: string[];
  folders: string[];
  spellings: string[];
  files: string[];
  digest: string;
}

/** The disk, for a run that never forgets. Whatever was worked out from it holds for as long as its recording does. */
export class RecordingHost extends DiskHost {
  private readonly contents = new Map<string, string>();
  private readonly folders = new Set<string>();
  private readonly spellings = new Set<string>();

  recording(): Recording {
    const questions = { paths: this.pathsLookedUp(), folders: [...this.folders], spellings: [...this.spellings], files: [...this.contents.keys()] };
    return { ...questions, digest: digestOf(this, questions, (file) => this.contents.get(file)) };
  }

  override list(folder: string): readonly Entry[] {
    this.folders.add(folder);
    return super.list(folder);
  }

  /** It lists each folder from the root down, and what else comes and goes in those is of no account. */
  override spelledOnDisk(path: string): string | undefined {
    this.spellings.add(path);
    return spellOnDisk({ kind: (other) => this.kind(other), list: (folder) => super.list(folder) }, path);
  }

  protected override readFile(realPath: string): Source | ReadProblem {
    const source = super.readFile(realPath);
    const [earlier, content] = [this.contents.get(realPath), contentOf(source)];
    this.contents.set(realPath, earlier === undefined || earlier === content ? content : 'changed during the run');
    return source;
  }
}

/** Whether the host gives the same answers. It compares contents, since a file's time and size can stay as they were. */
export function isStillTrue(recording: Recording, host: Host): boolean {
  return digestOf(host, recording, (file) => contentOf(host.read(file))) === recording.digest;
}

function digestOf(host: Host, questions: Omit<Recording, 'digest'>, content: (file: string) => string | undefined): string {
  const { paths, folders, spellings, files } = questions;
  const targets = paths.map((path) => (host.realPath(path) === path ? host.kind(path) : [host.kind(path), host.realPath(path)]));
  const answers = [targets, folders.map((folder) => host.list(folder)), spellings.map((path) => host.spelledOnDisk(path)), files.map(content)];
  return createHash('sha1').update(JSON.stringify(answers)).digest('base64');
}

function contentOf(source: Source | ReadProblem): string {
  return 'problem' in source ? source.problem : createHash('sha1').update(source.encoding).update(exactly(source.text)).digest('base64');
}

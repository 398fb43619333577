import type { Location } from '../engine.ts';
import { type Host, textOrNothing } from '../host/host.ts';
import { LineIndex } from '../host/line-index.ts';
import { isAbsolute, relative } from '../host/paths.ts';

/** A location as the user sees it. Lines and columns count from 1, columns in UTF-16 code units; the end is exclusive. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** The text of its first line. */
  source: string;
}

/** Turns the engine's real paths and offsets into relative paths, lines and columns. */
export class Places {
  private readonly indexes = new Map<string, LineIndex>();

  constructor(private readonly host: Host, private readonly cwd: string) {}

  /** What is not absolute, such as the pattern of an unknown include, stays as it is. */
  path(file: string): string {
    return isAbsolute(file) ? relative(this.cwd, file) || '.' : file;
  }

  of({ file, start, end }: Location): Place {
    const index = this.indexOf(file);
    const from = index.positionAt(start);
    const to = index.positionAt(end);
    return {
      file: this.path(file),
      line: from.line + 1,
      column: from.character + 1,
      endLine: to.line + 1,
      endColumn: to.character + 1,
      source: index.lineText(from.line),
    };
  }

  /** As "src/Cart.php:3". */
  label(location: Location): string {
    const { file, line } = this.of(location);
    return `${file}:${line}`;
  }

  private indexOf(file: string): LineIndex {
    let index = this.indexes.get(file);
    if (!index) {
      const source = this.host.read(file);
      this.indexes.set(file, (index = new LineIndex(textOrNothing(source))));
    }
    return index;
  }
}

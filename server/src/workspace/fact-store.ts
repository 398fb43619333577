import { digestOf } from '../host/digest.ts';
import { type Encoding, type Host, textOrNothing } from '../host/host.ts';
import type { FileFacts, Outline } from '../php/facts.ts';
import { readFacts, skippedFacts } from '../php/read-facts.ts';
import { outlineOf, scanOutline } from '../php/scanner.ts';
import type { CachedFacts } from './fact-cache.ts';

/** All that a file's facts are a function of. */
export interface Input {
  text: string;
  shortOpenTag: boolean;
  isBytes?: boolean;
}

export const NO_DIGEST = '';

/** What is known of one state of a file. Facts that arrive for an older state land in an entry that is no longer used. */
export interface Known {
  /** Tells one input from another, unless it is `NO_DIGEST`. */
  digest: string;
  shortOpenTag: boolean;
  encoding?: Encoding;
  facts?: FileFacts;
  outline?: Outline;
  /** The file may have changed. */
  isStale: boolean;
}

/** Facts and outlines by real path, worked out on demand. With digests, they keep their identity for as long as the file's text. */
export class FactStore {
  private readonly known = new Map<string, Known>();

  /** @param needsDigests if false, each file that may have changed is read anew */
  constructor(
    private readonly host: Pick<Host, 'kind' | 'read' | 'recall'>,
    private readonly shortOpenTagFor: (file: string) => boolean,
    private readonly needsDigests: boolean,
  ) {}

  /** What is there without reading the file. */
  peek(file: string): Known | undefined {
    const known = this.known.get(file);
    return known?.isStale ? undefined : known;
  }

  facts(file: string): FileFacts {
    const remembered = this.peek(file)?.facts;
    if (remembered) return remembered;
    const { known, input } = this.open(file);
    return (known.facts ??= factsOf(input));
  }

  outline(file: string): Outline {
    const remembered = this.peek(file);
    if (remembered?.outline) return remembered.outline;
    if (remembered?.facts) return (remembered.outline = outlineOf(remembered.facts));
    const { known, input } = this.open(file);
    return (known.outline ??= known.facts ? outlineOf(known.facts) : scanOutline(input.text, { shortOpenTag: input.shortOpenTag }));
  }

  encoding(file: string): Encoding | undefined {
    return (this.peek(file) ?? this.open(file).known).encoding;
  }

  /** Takes facts from the cache without reading the file, if the host knows that it is the same. */
  adopt([file, digest, facts, encoding]: CachedFacts): void {
    const content = this.known.has(file) || encoding === undefined ? undefined : this.host.recall?.(file);
    if (content === undefined) return;
    const shortOpenTag = this.shortOpenTagFor(file);
    if (digest === digestWith(shortOpenTag, content)) this.known.set(file, { digest, shortOpenTag, isStale: false, encoding, facts });
  }

  /** Reads the file. The entry has facts already if the text is what it was, or cannot be had. */
  open(file: string): { known: Known; input: Input } {
    const source = this.host.read(file);
    const shortOpenTag = this.shortOpenTagFor(file);
    // PHP runs nothing of a file in UTF-16. That gets one report, and the rest goes by what was meant.
    const text = textOrNothing(source);
    const digest = this.needsDigests ? digestWith(shortOpenTag, digestOf(source)) : NO_DIGEST;
    let known = this.known.get(file);
    if (known?.digest !== digest || (digest === NO_DIGEST && known.isStale)) {
      const content = 'text' in source ? { encoding: source.encoding } : { facts: skippedFacts(source.problem) };
      this.known.set(file, (known = { digest, shortOpenTag, isStale: false, ...content }));
    }
    known.isStale = false;
    return { known, input: { text, shortOpenTag, isBytes: known.encoding === 'latin1' } };
  }

  invalidate(file: string): void {
    const known = this.known.get(file);
    if (known) known.isStale = true;
    if (!this.host.kind(file)) this.known.delete(file);
  }

  entries(): Iterable<[string, Known]> {
    return this.known;
  }
}

function digestWith(shortOpenTag: boolean, content: string): string {
  return `${Number(shortOpenTag)}${content}`;
}

export function factsOf({ text, ...options }: Input): FileFacts {
  return readFacts(text, options);
}

import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { isConclusive, type Context } from './context.ts';
import { hoverOf } from './hover.ts';
import { Locator } from './locator.ts';
import { definitionOf } from './navigation.ts';
import type { OpenDocument } from './open-document.ts';
import type { Briefing, DocumentNotes, PlaceNote } from './stand-in.ts';

/** The documents that were opened, edited or asked about last. */
const MOST_DOCUMENTS = 3;
const MOST_PLACES = 2000;
/** In milliseconds. */
const SLICE = 8;

/** Works out the answers about open documents before long work, for the front to give meanwhile. */
export class Briefer {
  private heard = 0;
  private hasStarted = false;
  private isWanted = false;
  /** Each with all that its answers depend on. */
  private made = new Map<OpenDocument, { basis: unknown[]; notes: DocumentNotes }>();
  private renewal: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: Context, private readonly post: (briefing: Briefing) => void) {}

  /** So many of the editor's notifications have been taken in. Each one voids the front's notes. */
  hear(count: number): void {
    if (count === this.heard) return;
    this.heard = count;
    if (this.isWanted) setTimeout(() => this.isWanted && void this.renew());
  }

  /** The front has current notes from now until `withdraw`. */
  async prepare(): Promise<void> {
    this.isWanted = true;
    await this.renew();
  }

  /** After the engine has learnt more. */
  async renew(): Promise<void> {
    const { editor, workspace } = this.context;
    this.hasStarted ||= workspace.analyses().some(({ hasStarted }) => hasStarted);
    await (this.renewal = this.renewal.then(editor.guard('Preparing answers', () => this.takeNotes())));
  }

  withdraw(): void {
    this.isWanted = false;
    this.made.clear();
    this.send();
  }

  private async takeNotes(): Promise<void> {
    const { heard } = this;
    const isStale = (): boolean => !this.isWanted || this.heard !== heard;
    const made: typeof this.made = new Map();
    for (const document of this.isWanted ? this.context.workspace.documents().slice(-MOST_DOCUMENTS) : []) {
      const basis = this.basisOf(document);
      const known = this.made.get(document);
      const isSame = (other: unknown[]): boolean => basis.every((part, index) => part === other[index]);
      const notes = known && isSame(known.basis) ? known.notes : await this.notesOn(document, () => isStale() || !isSame(this.basisOf(document)));
      if (notes) made.set(document, { basis, notes });
    }
    this.made = isStale() ? new Map() : made;
    this.send();
  }

  private basisOf({ path }: OpenDocument): unknown[] {
    const { workspace, settings } = this.context;
    const analysis = workspace.analysisOf(path);
    return [analysis, analysis.stage, workspace.revision, settings];
  }

  private async notesOn(document: OpenDocument, isStale: () => boolean): Promise<DocumentNotes | undefined> {
    const { context } = this;
    const analysis = context.workspace.analysisOf(document.path);
    const { engine, isReading } = analysis;
    if (!isReading && !analysis.isReady) return undefined;
    const offsets = engine.places(document.path);
    const locator = new Locator(context.workspace);
    const places: PlaceNote[] = [];
    let sliceEnd = performance.now() + SLICE;
    for (const offset of offsets.slice(0, MOST_PLACES)) {
      if (performance.now() > sliceEnd) {
        await yieldToRequests();
        if (isStale()) return undefined;
        sliceEnd = performance.now() + SLICE;
      }
      const description = isReading ? analysis.glance(document.path, offset) : engine.describe(document.path, offset);
      // Once the walks are there, a variable in an include has an answer of its own.
      if (!description || (!isReading && description.about !== 'name' && document.textOf(description).includes('$'))) continue;
      const found = { document, description };
      const definition = !isReading || isConclusive(description) ? definitionOf(context, found, locator) : undefined;
      places.push({ range: document.rangeOf(description), hover: hoverOf(context, found, locator), definition });
    }
    return { uri: document.uri, places, isComplete: isReading && offsets.length <= MOST_PLACES };
  }

  private send(): void {
    this.post({ heard: this.heard, hasStarted: this.hasStarted, documents: [...this.made.values()].map(({ notes }) => notes) });
  }
}

import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { inSlices } from '../host/slices.ts';
import type { CodeActions } from './code-actions.ts';
import { isConclusive, type Context } from './context.ts';
import { hoverOf } from './hover.ts';
import { Locator } from './locator.ts';
import { definitionOf } from './navigation.ts';
import type { OpenDocument } from './open-document.ts';
import type { ActionNote, Briefing, DocumentNotes, PlaceNote } from './stand-in.ts';

/** The documents that were opened, edited or asked about last. */
const MOST_DOCUMENTS = 3;
const MOST_PLACES = 2000;

type Places = Omit<DocumentNotes, 'actions'>;

/** With all that it depends on. */
interface Made<T> {
  basis: unknown[];
  notes: T;
}

/** Works out the answers about open documents before long work, for the front to give meanwhile. */
export class Briefer {
  private heard = 0;
  private hasStarted = false;
  private isWanted = false;
  private places = new Map<OpenDocument, Made<Places>>();
  private actions = new Map<OpenDocument, Made<ActionNote[]>>();
  private actionsHeard = 0;
  private renewal: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: Context, private readonly codeActions: CodeActions, private readonly post: (briefing: Briefing) => void) {}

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
    this.places.clear();
    this.actions.clear();
    this.send();
  }

  private async takeNotes(): Promise<void> {
    const { heard, context } = this;
    const { workspace } = context;
    const isStale = (): boolean => !this.isWanted || this.heard !== heard;
    const stageOf = ({ path }: OpenDocument): unknown[] => [workspace.analysisOf(path), workspace.analysisOf(path).stage];
    const places = await this.renewed(this.places, isStale, stageOf, (document, isOver) => this.placesIn(document, isOver));
    this.places = isStale() ? new Map() : places;
    // The first fix of a kind builds tables, which hover does not wait for.
    if (heard !== this.actionsHeard) this.actions.clear();
    this.send();
    const actions = await this.renewed(this.actions, isStale, ({ shown }) => [shown], (document, isOver) => this.actionsIn(document, isOver));
    if (isStale()) return;
    [this.actions, this.actionsHeard] = [actions, heard];
    this.send();
  }

  /** Keeps the notes whose basis is the same, and makes the others. */
  private async renewed<T>(
    known: ReadonlyMap<OpenDocument, Made<T>>, isStale: () => boolean, restsOn: (document: OpenDocument) => unknown[],
    make: (document: OpenDocument, isStale: () => boolean) => Promise<T | undefined>,
  ): Promise<Map<OpenDocument, Made<T>>> {
    const { context } = this;
    const basisOf = (document: OpenDocument): unknown[] => [...restsOn(document), context.workspace.revision, context.settings];
    const made = new Map<OpenDocument, Made<T>>();
    for (const document of context.workspace.documents().slice(-MOST_DOCUMENTS)) {
      if (isStale()) break;
      const basis = basisOf(document);
      const old = known.get(document);
      const isSame = (other: unknown[]): boolean => basis.every((part, index) => part === other[index]);
      const notes = old && isSame(old.basis) ? old.notes : await make(document, () => isStale() || !isSame(basisOf(document)));
      if (notes) made.set(document, { basis, notes });
    }
    return made;
  }

  private async placesIn(document: OpenDocument, isStale: () => boolean): Promise<Places | undefined> {
    const { context } = this;
    const analysis = context.workspace.analysisOf(document.path);
    const { engine, isReading } = analysis;
    if (!isReading && !analysis.isReady) return undefined;
    const offsets = engine.places(document.path);
    const locator = new Locator(context.workspace);
    const places: PlaceNote[] = [];
    const isDone = await inSlices(offsets.slice(0, MOST_PLACES), (offset) => {
      const description = isReading ? analysis.glance(document.path, offset) : engine.describe(document.path, offset);
      // Once the walks are there, a variable in an include has an answer of its own.
      if (!description || (!isReading && description.about !== 'name' && document.textOf(description).includes('$'))) return;
      const found = { document, description };
      const definition = !isReading || isConclusive(description) ? definitionOf(context, found, locator) : undefined;
      places.push({ range: document.rangeOf(description), hover: hoverOf(context, found, locator), definition });
    }, isStale);
    return isDone ? { uri: document.uri, places, isComplete: isReading && offsets.length <= MOST_PLACES } : undefined;
  }

  private async actionsIn(document: OpenDocument, isStale: () => boolean): Promise<ActionNote[] | undefined> {
    const notes: ActionNote[] = [];
    for await (const note of this.codeActions.notesOn({ document, analysis: this.context.workspace.analysisOf(document.path) })) {
      notes.push(note);
      await yieldToRequests();
      if (isStale()) return undefined;
    }
    return notes;
  }

  private send(): void {
    const documents = [...this.places].map(([document, { notes }]) => ({ ...notes, actions: this.actions.get(document)?.notes ?? [] }));
    this.post({ heard: this.heard, hasStarted: this.hasStarted, documents });
  }
}

import * as lsp from 'vscode-languageserver';
import type { Diagnostic, Review, Severity, SpotCheck } from '../engine.ts';
import { join } from '../host/paths.ts';
import type { Editor } from './editor.ts';
import { Locator } from './locator.ts';
import type { OpenDocument, Shown } from './open-document.ts';
import { uriOfPath } from './uris.ts';
import type { Workspace } from './workspace.ts';

const SEVERITIES: Record<Severity, lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  info: lsp.DiagnosticSeverity.Information,
  hint: lsp.DiagnosticSeverity.Hint,
};

/** Sends the editor those diagnostics that differ from what it has. */
export class Publisher {
  private readonly sent = new Map<string, { uri: string; json: string; diagnostics: lsp.Diagnostic[] }>();

  constructor(private readonly editor: Editor, private readonly workspace: Workspace, private readonly manualFolder: string) {}

  /** What only a full pass can find stays in place until the next one, so that nothing flickers. */
  preview(document: OpenDocument, early: readonly Diagnostic[], spots?: SpotCheck): void {
    const fresh = this.toShown([...early, ...spots?.diagnostics ?? []]);
    const isFresh = (kept: Shown): boolean =>
      fresh.some(({ start, diagnostic }) => start === kept.start && diagnostic.code === kept.diagnostic.code);
    const kept = document.shown.filter((shown) => !shown.early && !shown.isVoid && !isFresh(shown)
      && !spots?.replaces(String(shown.diagnostic.code), shown.start));
    this.show(document, [...fresh, ...kept].sort((a, b) => a.start - b.start));
  }

  review(document: OpenDocument, { diagnostics, isComplete }: Review): void {
    if (isComplete) this.show(document, this.toShown(diagnostics));
    else this.preview(document, diagnostics);
  }

  /** Takes away what has been mended, ahead of the next pass. */
  withdraw(document: OpenDocument, isMended: (shown: Shown) => boolean): void {
    const left = document.shown.filter((shown) => !isMended(shown));
    if (left.length < document.shown.length) this.show(document, left);
  }

  /** A closed file shows its errors and warnings only. */
  publish(file: string, diagnostics: readonly Diagnostic[]): void {
    const document = this.workspace.documentAt(file);
    if (document) {
      this.show(document, this.toShown(diagnostics));
      return;
    }
    const serious = diagnostics.filter(({ severity }) => severity === 'error' || severity === 'warning');
    this.send(file, this.toShown(serious).map(({ diagnostic }) => diagnostic));
  }

  /** Takes back what was published for any other closed file. */
  keepOnly(files: ReadonlySet<string>): void {
    for (const file of this.sent.keys()) if (!files.has(file) && !this.workspace.documentAt(file)) this.send(file, []);
  }

  /** The editor has diagnostics for the file. */
  hasShown(file: string): boolean {
    return (this.sent.get(file)?.diagnostics.length ?? 0) > 0;
  }

  count(severity: Severity): number {
    return [...this.sent.values()].flatMap(({ diagnostics }) => diagnostics).filter((d) => d.severity === SEVERITIES[severity]).length;
  }

  translate({ code, severity, message, location, related }: Diagnostic, locator: Locator): lsp.Diagnostic {
    const supported = this.editor.capabilities.textDocument?.publishDiagnostics;
    const range = locator.range(location);
    const diagnostic: lsp.Diagnostic = { range, severity: SEVERITIES[severity], code, source: 'loadstone', message };
    if (supported?.codeDescriptionSupport) diagnostic.codeDescription = { href: uriOfPath(join(this.manualFolder, `${code}.md`)) };
    if (supported?.relatedInformation && related.length > 0) {
      diagnostic.relatedInformation = related.map((note) => ({ location: locator.location(note.location), message: note.message }));
    }
    return diagnostic;
  }

  private toShown(diagnostics: readonly Diagnostic[]): Shown[] {
    const locator = new Locator(this.workspace);
    return diagnostics.map((found) => ({
      start: found.location.start, end: found.location.end, early: found.early, lacks: found.lacks, diagnostic: this.translate(found, locator),
    }));
  }

  private show(document: OpenDocument, shown: Shown[]): void {
    document.shown = shown;
    this.send(document.path, shown.map((one) => ({ ...one.diagnostic, range: document.rangeOf(one) })), document.version);
  }

  /** A new version is news even with the same diagnostics, since an editor moves its squiggles along with the text. */
  private send(file: string, diagnostics: lsp.Diagnostic[], version?: number): void {
    const last = this.sent.get(file);
    const isNothing = diagnostics.length === 0 && version === undefined;
    if (isNothing && !last) return;
    const uri = this.workspace.uriOf(file);
    const json = JSON.stringify([version, diagnostics]);
    if (last?.uri === uri && last.json === json) return;
    if (isNothing) this.sent.delete(file);
    else this.sent.set(file, { uri, json, diagnostics });
    if (last && (isNothing || last.uri !== uri) && last.diagnostics.length > 0) this.notify({ uri: last.uri, diagnostics: [] });
    const takesVersion = this.editor.capabilities.textDocument?.publishDiagnostics?.versionSupport;
    if (!isNothing) this.notify({ uri, diagnostics, version: takesVersion ? version : undefined });
  }

  private notify(params: lsp.PublishDiagnosticsParams): void {
    this.editor.attempt('Publishing diagnostics', () => this.editor.connection.sendDiagnostics(params));
  }
}

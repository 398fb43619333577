import { isDeepStrictEqual } from 'node:util';
import { DidChangeConfigurationNotification } from 'vscode-languageserver';
import type { Context } from './context.ts';
import { readSettings, sectionOf } from './settings.ts';

/** Keeps the settings current, whether the editor is asked for them or pushes them. */
export class Configuration {
  private reported = '';

  constructor(private readonly context: Context) {
    const { editor } = context;
    editor.connection.onDidChangeConfiguration(
      editor.listener('Changing settings', ({ settings }) => this.refresh(sectionOf(settings))));
  }

  async start(): Promise<void> {
    const { editor } = this.context;
    if (editor.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      editor.attempt('Watching settings', () =>
        editor.connection.client.register(DidChangeConfigurationNotification.type, { section: 'loadstone' }));
    }
    await editor.guard('Reading settings', () => this.refresh(undefined))(undefined);
  }

  /** All that is wrong goes into one message, which is not repeated. */
  reportProblems(): void {
    const { editor, workspace, settings } = this.context;
    const problems = new Set([...settings.problems, ...workspace.analyses().flatMap((analysis) => analysis.problems())]);
    const message = [...problems].join(' ');
    if (message !== '' && message !== this.reported) editor.warn(message);
    this.reported = message;
  }

  private async refresh(pushed: unknown): Promise<void> {
    const { context } = this;
    const { editor, workspace, checker } = context;
    const canAsk = editor.capabilities.workspace?.configuration;
    const raw: unknown = pushed ?? (canAsk ? await editor.connection.workspace.getConfiguration('loadstone') : undefined);
    if (raw === undefined || raw === null) return;
    const before = context.settings;
    context.settings = readSettings(raw);
    if (!isDeepStrictEqual(before.analysis, context.settings.analysis)) workspace.configure(context.settings.analysis);
    checker.schedule();
  }
}

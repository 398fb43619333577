import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BUNDLE, BUNDLE_ENV } from '../support/cli.js';
import { writeDump } from '../support/dump.js';
import { inFolder, writeFiles } from '../support/folders.js';
import { RICH } from './capabilities.js';

export const [CREATED, CHANGED, DELETED] = [1, 2, 3];

/** Runs `use` with the built server on a folder of `files`. `folders` are the workspace's, relative to that folder. */
export function withServer(files, use, options = {}) {
  return inFolder(files, async (root) => {
    if (files['composer.json']) writeDump(root);
    const client = new Client(root, options);
    try {
      await client.start();
      await use(client);
      if (client.process.exitCode === null) await client.idle();
      assert.deepEqual(client.failures, []);
    } finally {
      await client.stop();
    }
  });
}

/** An editor, as far as the tests need one. Files are named relative to `root`. */
class Client {
  /** Every `publishDiagnostics`, with `file` added. */
  published = [];
  messages = [];
  progress = [];
  /** The server's requests, as `{ method, params }`. */
  asked = [];
  failures = [];
  buffers = new Map();
  /** The title that the user picks when the server asks. */
  answer = undefined;
  #activity = 'checking';
  #onIdle = () => {};

  constructor(root, { capabilities = RICH, folders = ['.'], settings = {}, initializationOptions }) {
    Object.assign(this, { root, capabilities, folders, settings, initializationOptions });
    this.process = spawn(process.execPath, [BUNDLE, 'lsp', '--stdio'], { env: BUNDLE_ENV, stdio: ['pipe', 'pipe', 'inherit'] });
    this.exited = once(this.process, 'exit');
    this.connection = createProtocolConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, params) => this.#hear(method, params));
    this.connection.onUnhandledProgress(({ value }) => this.progress.push(value));
    this.connection.onRequest((method, params) => {
      this.asked.push({ method, params });
      if (method === 'workspace/configuration') return [this.settings];
      return method === 'window/showMessageRequest' && this.answer ? { title: this.answer } : null;
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  async start() {
    const { capabilities, initializationOptions } = this;
    const workspaceFolders = this.folders.map((name) => ({ uri: this.uri(name), name }));
    await this.request('initialize', { processId: process.pid, rootUri: null, capabilities, workspaceFolders, initializationOptions });
    this.notify('initialized', {});
  }

  async stop() {
    this.process.stdin.end();
    await this.exited;
  }

  request = (method, params) => this.connection.sendRequest(method, params);
  notify = (method, params) => void this.connection.sendNotification(method, params);
  path = (file) => path.join(this.root, file);
  uri = (file) => (file.startsWith('untitled:') ? file : pathToFileURL(this.path(file)).href);
  file = (uri) => (uri.startsWith('untitled:') ? uri : path.relative(this.root, fileURLToPath(uri)).replaceAll('\\', '/'));
  text = (file) => this.buffers.get(file)?.getText() ?? fs.readFileSync(this.path(file), 'utf8');
  diagnostics = (file) => this.published.findLast((sent) => sent.file === file)?.diagnostics ?? [];

  /** Waits until the server has dealt with all that was sent. */
  async idle() {
    await this.request('workspace/executeCommand', { command: 'none' });
    if (this.#activity !== 'idle') await new Promise((resolve) => (this.#onIdle = resolve));
  }

  async codes(file) {
    await this.idle();
    return this.diagnostics(file).map(({ code }) => code);
  }

  open(file, text = this.text(file)) {
    this.buffers.set(file, TextDocument.create(this.uri(file), 'php', 1, text));
    this.notify('textDocument/didOpen', { textDocument: { uri: this.uri(file), languageId: 'php', version: 1, text } });
  }

  /** Types `text` over the first `old`. */
  replace(file, old, text) {
    this.change(file, { range: this.range(file, old), text });
  }

  change(file, ...contentChanges) {
    const { uri, version } = TextDocument.update(this.buffers.get(file), contentChanges, this.buffers.get(file).version + 1);
    this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  save(file) {
    writeFiles(this.root, { [file]: this.text(file) });
    this.notify('textDocument/didSave', { textDocument: { uri: this.uri(file) } });
  }

  close(file) {
    this.buffers.delete(file);
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(file) } });
  }

  write(file, text) {
    const type = fs.existsSync(this.path(file)) ? CHANGED : CREATED;
    writeFiles(this.root, { [file]: text });
    this.report([file, type]);
  }

  remove(file) {
    fs.rmSync(this.path(file), { recursive: true });
    this.report([file, DELETED]);
  }

  /** Open files move along, as in an editor. */
  rename(from, to) {
    fs.mkdirSync(path.dirname(this.path(to)), { recursive: true });
    fs.renameSync(this.path(from), this.path(to));
    for (const [file, buffer] of [...this.buffers].filter(([open]) => `${open}/`.startsWith(`${from}/`))) {
      this.close(file);
      this.open(to + file.slice(from.length), buffer.getText());
    }
    this.report([from, DELETED], [to, CREATED]);
  }

  report(...events) {
    this.notify('workspace/didChangeWatchedFiles', { changes: events.map(([file, type]) => ({ uri: this.uri(file), type })) });
  }

  async configure(settings) {
    this.settings = settings;
    this.notify('workspace/didChangeConfiguration', { settings: null });
    // The server asks for the settings before it answers this, and has them before it answers the next.
    await this.idle();
    await this.idle();
  }

  range(file, needle) {
    const document = TextDocument.create('', 'php', 0, this.text(file));
    const start = document.getText().indexOf(needle);
    assert.notEqual(start, -1, `${file} has no ${needle}`);
    return { start: document.positionAt(start), end: document.positionAt(start + needle.length) };
  }

  /** A request about the position before the last character of `needle`. */
  ask(method, file, needle) {
    const { line, character } = this.range(file, needle).end;
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(file) }, position: { line, character: character - 1 } });
  }

  async actions(file, needle, only) {
    await this.idle();
    const context = { diagnostics: [], only };
    return this.request('textDocument/codeAction', { textDocument: { uri: this.uri(file) }, range: this.range(file, needle), context });
  }

  willRename(from, to) {
    return this.request('workspace/willRenameFiles', { files: [{ oldUri: this.uri(from), newUri: this.uri(to) }] });
  }

  /** Applies a workspace edit in VS Code's order, which tells the server of each move beforehand. */
  async apply({ changes = {}, documentChanges = [] }) {
    const plain = Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
    for (const step of [...plain, ...documentChanges]) {
      if (step.kind === 'create') this.write(this.file(step.uri), '');
      else if (step.kind === 'rename') {
        const [from, to] = [this.file(step.oldUri), this.file(step.newUri)];
        await this.apply(await this.willRename(from, to) ?? {});
        this.rename(from, to);
      } else {
        const file = this.file(step.textDocument.uri);
        if (!this.buffers.has(file)) this.open(file);
        this.change(file, { text: TextDocument.applyEdits(this.buffers.get(file), step.edits) });
      }
    }
  }

  #hear(method, params) {
    if (method === 'textDocument/publishDiagnostics') this.published.push({ ...params, file: this.file(params.uri) });
    if (method === 'window/showMessage') this.messages.push(params.message);
    if (method === 'window/logMessage' && /failed/.test(params.message)) this.failures.push(params.message);
    if (method === 'loadstone/activity' && (this.#activity = params.activity) === 'idle') this.#onIdle();
  }
}

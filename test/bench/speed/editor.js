import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { inScratchFolder, median, percentile, start } from './processes.js';

const EDITS = 20;
const RESTED_EDITS = 5;
const TYPING_PAUSE = 200;
const PATIENCE = 120_000;
const ASKING_PAUSE = 100;
const CAPABILITIES = {
  experimental: { loadstone: { activity: true } },
  workspace: { configuration: true, workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename'] } },
  textDocument: {
    publishDiagnostics: { versionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, dataSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};
const missingFile = (mark) => `require __DIR__ . '/${mark}.php';`;
const duplicate = (mark) => `function ${mark}() {} function ${mark}() {}`;
const unsetRead = (mark) => `$${mark} = 1; function readByTheBenchmark() { return $${mark}; }`;
/** It stands for what a deleted or moved statement breaks. */
const runTwice = (mark) => `foreach ([1, 2] as $round) { function ${mark}() {} }`;
/** No short walk is taken for the body of a library's function. */
const callTwice = (mark) => `function calledByTheBenchmark() { function ${mark}() {} } calledByTheBenchmark(); calledByTheBenchmark();`;
/** The same as an edit of two lines, after which the server waits for no pause. */
const pasted = (mark) => `// ${mark}\n${callTwice(mark)}`;

/**
 * Times any language server, from a cold start. The file is opened with a `new` of an unknown class at its end, and each edit
 * renames that class. Only diagnostics that name the latest class count. With `asksToo`, some edits follow that name a missing file
 * instead, some that declare a function twice, some that read a global without `global`, some that declare a function in a loop, and some that do so in another function.
 */
export function timeServer({ command, options = {}, asksToo }, root, file, { longSession = 0, hasGlobals = false } = {}) {
  return withEditor({ command, options }, root, file, async (editor, server) => {
    await editor.open(root);
    const first = editor.marked().then((isSeen) => (isSeen ? server.elapsed() : undefined));
    const busy = asksToo ? await editor.askUntil(editor.idle) : [];
    const result = { first: await first, busy: percentile(busy, 0.95), slowest: percentile(busy, 1) };
    await untilQuiet(server);
    const [edits, answers] = [[], []];
    while (result.first !== undefined && edits.length < EDITS) {
      edits.push(await editor.edit());
      if (asksToo) answers.push(...await editor.ask());
      await sleep(TYPING_PAUSE);
    }
    await untilQuiet(server);
    Object.assign(result, { edit: median(edits), answer: percentile(answers, 0.95), peak: server.usage.peak });
    if (longSession > 0) result.growth = await growthOver(longSession, editor, server);
    for (const [kind, statement] of Object.entries(asksToo ? { missingFile, duplicate, ...hasGlobals && { unsetRead }, runTwice, callTwice, pasted } : {})) {
      result[kind] = await timeEdits(editor, server, statement);
    }
    return result;
  });
}

/** From a cold start to the report of a missing file that the open one includes at its end. */
export function timeFirstInclude(command, root, file) {
  return withEditor({ command, options: {} }, root, file, async (editor, server) => {
    editor.statement = missingFile;
    await editor.open(root);
    return await editor.marked() ? server.elapsed() : undefined;
  });
}

function withEditor({ command, options }, root, file, use) {
  return inScratchFolder(async (home) => {
    const server = start(command, root, home);
    const editor = new Editor(server, path.join(root, file), options);
    try {
      return await use(editor, server);
    } finally {
      editor.connection.dispose();
      server.child.kill('SIGKILL');
      await server.exited;
    }
  });
}

/** Each edit meets a server that is at rest. */
async function timeEdits(editor, server, statement) {
  const times = [];
  editor.statement = statement;
  while (times.length < RESTED_EDITS) {
    await untilQuiet(server);
    times.push(await editor.edit());
  }
  return median(times);
}

/** The most memory in the last quarter of the edits, against the most in the second; the first is for warming up. */
async function growthOver(count, editor, server) {
  const memory = [];
  while (memory.length < count) {
    await editor.edit();
    memory.push(server.usage.memory);
  }
  return Math.max(...memory.slice(count * 0.75)) / Math.max(...memory.slice(count * 0.25, count * 0.5));
}

/** Two seconds without work, which is longer than a server waits for typing to pause. */
async function untilQuiet({ usage }) {
  for (let before = -Infinity; usage.cpu - before > 100;) {
    before = usage.cpu;
    await sleep(2000);
  }
}

class Editor {
  version = 0;
  statement = (mark) => `new ${mark}();`;
  #onMarked = () => {};

  constructor({ child }, file, options) {
    Object.assign(this, { options, uri: pathToFileURL(file).href, source: fs.readFileSync(file, 'utf8').replace(/\?>\s*$/, '') });
    this.connection = createProtocolConnection(child.stdout, child.stdin);
    this.connection.onRequest((method, params) => (method === 'workspace/configuration' ? params.items.map(({ section }) => options[section] ?? null) : null));
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      if (uri === this.uri && diagnostics.some(({ message }) => message.includes(this.mark))) this.#onMarked();
    });
    this.idle = new Promise((resolve) => this.connection.onNotification('loadstone/activity', ({ activity }) => activity === 'idle' && resolve()));
    this.connection.listen();
  }

  get mark() {
    return `BenchMissing${this.version}x`;
  }

  get text() {
    return `${this.source}\n${this.statement(this.mark)}\n`;
  }

  async open(root) {
    const rootUri = pathToFileURL(root).href;
    const workspaceFolders = [{ uri: rootUri, name: path.basename(root) }];
    await this.connection.sendRequest('initialize', { processId: process.pid, rootUri, workspaceFolders, capabilities: CAPABILITIES, initializationOptions: this.options });
    void this.connection.sendNotification('initialized', {});
    void this.connection.sendNotification('textDocument/didOpen', { textDocument: { uri: this.uri, languageId: 'php', version: 0, text: this.text } });
  }

  /** False if the class is not reported in time. */
  marked() {
    return Promise.race([new Promise((resolve) => (this.#onMarked = () => resolve(true))), sleep(PATIENCE, false, { ref: false })]);
  }

  async edit() {
    const started = performance.now();
    const textDocument = { uri: this.uri, version: ++this.version };
    void this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text: this.text }] });
    if (!await this.marked()) throw new Error(`No diagnostic names ${this.mark}.`);
    return performance.now() - started;
  }

  /** The times of a hover and of code actions on the unknown class. */
  async ask() {
    const [textDocument, position] = [{ uri: this.uri }, { line: this.source.split('\n').length, character: 6 }];
    const time = async (method, params) => {
      const started = performance.now();
      await this.connection.sendRequest(`textDocument/${method}`, { textDocument, ...params });
      return performance.now() - started;
    };
    return Promise.all([time('hover', { position }), time('codeAction', { range: { start: position, end: position }, context: { diagnostics: [] } })]);
  }

  /** Asks ten times a second, without waiting for the answers. */
  async askUntil(end) {
    const asked = [];
    do asked.push(this.ask());
    while (await Promise.race([end.then(() => false), sleep(ASKING_PAUSE, true)]));
    return (await Promise.all(asked)).flat();
  }
}

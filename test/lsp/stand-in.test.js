import assert from 'node:assert/strict';
import { StandIn } from '../../server/src/lsp/stand-in.ts';

const uri = 'file:///shop/index.php';
const at = (character) => ({ line: 1, character });
const NAME = { start: at(4), end: at(8) };
const HOVER = { contents: 'class Cart', range: NAME };
const FORWARDED = undefined;

/** A stand-in that has heard `initialized`, and has notes on one name. */
function briefed({ hasStarted = true, isComplete = false } = {}) {
  const standIn = new StandIn();
  const notify = (method) => standIn.fromEditor({ jsonrpc: '2.0', method, params: {} });
  const ask = (method, params) => standIn.fromEditor({ jsonrpc: '2.0', id: 1, method: `textDocument/${method}`, params: { textDocument: { uri }, ...params } })?.result;
  const mark = (range) => standIn.fromServer({ jsonrpc: '2.0', method: 'textDocument/publishDiagnostics', params: { uri, diagnostics: [{ range }] } });
  const actions = (character, only) => ask('codeAction', { range: { start: at(character), end: at(character) }, context: { only } });
  notify('initialized');
  standIn.brief({ heard: 1, hasStarted, documents: [{ uri, isComplete, places: [{ range: NAME, hover: HOVER }] }] });
  return { notify, ask, mark, actions };
}

describe('the front, while the server is busy', () => {
  it('answers from the notes, and leaves the rest to the server', () => {
    const { ask } = briefed();
    assert.deepEqual([4, 8, 9].map((character) => ask('hover', { position: at(character) })), [HOVER, HOVER, FORWARDED]);
    assert.equal(ask('definition', { position: at(5) }), FORWARDED);
    assert.equal(ask('hover', {}), FORWARDED);
    assert.equal(briefed({ isComplete: true }).ask('hover', { position: at(9) }), null);
  });

  it('takes no note for current after news from the editor', () => {
    const { ask, notify } = briefed();
    notify('$/cancelRequest');
    assert.deepEqual(ask('hover', { position: at(5) }), HOVER);
    notify('workspace/didChangeWatchedFiles');
    assert.equal(ask('hover', { position: at(5) }), FORWARDED);
  });

  it('withholds no fix', () => {
    const { actions, mark, notify } = briefed();
    mark(NAME);
    assert.deepEqual([actions(5), actions(9), actions(9, ['source.fixAll'])], [FORWARDED, [], FORWARDED]);
    notify('textDocument/didChange');
    assert.equal(actions(9), FORWARDED);
  });

  it('lets no typing or saving wait for the first walks', () => {
    const { ask, actions, notify } = briefed({ hasStarted: false });
    notify('textDocument/didChange');
    assert.deepEqual([ask('completion', { position: at(5) }), actions(5), actions(5, ['source.fixAll'])], [[], [], []]);
    assert.equal(briefed().ask('completion', { position: at(5) }), FORWARDED);
  });
});

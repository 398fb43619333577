import assert from 'node:assert/strict';
import { StandIn } from '../../server/src/lsp/stand-in.ts';

const uri = 'file:///shop/index.php';
const at = (character) => ({ line: 1, character });
const NAME = { start: at(4), end: at(8) };
const HOVER = { contents: 'class Cart', range: NAME };
const FORWARDED = undefined;

/** A stand-in that has heard `initialized`, and has notes on one name. */
function briefed({ hasStarted = true, isComplete = false, noted = [] } = {}) {
  const standIn = new StandIn();
  const notify = (method) => standIn.fromEditor({ jsonrpc: '2.0', method, params: {} });
  const ask = (method, params) => standIn.fromEditor({ jsonrpc: '2.0', id: 1, method: `textDocument/${method}`, params: { textDocument: { uri }, ...params } })?.result;
  const mark = (...ranges) => standIn.fromServer({ jsonrpc: '2.0', method: 'textDocument/publishDiagnostics', params: { uri, diagnostics: ranges.map((range) => ({ range })) } });
  const actions = (character, only) => ask('codeAction', { range: { start: at(character), end: at(character) }, context: { only } });
  notify('initialized');
  standIn.brief({ heard: 1, hasStarted, documents: [{ uri, isComplete, actions: noted, places: [{ range: NAME, hover: HOVER }] }] });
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

  it('gives the noted fixes only where each diagnostic has its note', () => {
    const [wide, other] = [{ start: at(0), end: at(9) }, { start: at(7), end: at(12) }];
    const noted = [wide, NAME].map((range, index) => ({ range, fixes: [`fix ${index}`], suppressions: [`ignore ${index}`] }));
    const { actions, mark, notify } = briefed({ noted });
    mark(wide, NAME, other);
    assert.deepEqual([actions(1), actions(5, ['quickfix'])], [['fix 0', 'ignore 0'], ['fix 0', 'fix 1', 'ignore 0', 'ignore 1']]);
    assert.deepEqual([actions(8), actions(5, ['refactor'])], [FORWARDED, FORWARDED]);
    notify('textDocument/didChange');
    assert.equal(actions(5), FORWARDED);
  });

  it('lets no typing or saving wait for the first walks', () => {
    const { ask, actions, notify } = briefed({ hasStarted: false });
    notify('textDocument/didChange');
    assert.deepEqual([ask('completion', { position: at(5) }), actions(5), actions(5, ['source.fixAll'])], [[], [], []]);
    assert.equal(briefed().ask('completion', { position: at(5) }), FORWARDED);
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Flow } from '../../../server/src/runtime/state/flow.ts';
import { Memo } from '../../../server/src/runtime/state/memo.ts';
import { Cell, Store } from '../../../server/src/runtime/state/store.ts';

/** A cell holds the sorted list of what it may be. */
const union = (...lists) => [...new Set(lists.flatMap((list) => list ?? ['unset']))].sort();
const KIND = { merge: union, same: (a, b) => a.join() === b.join() };
const cells = (count) => Array.from({ length: count }, () => new Cell(KIND));

describe('the store', () => {
  it('undoes to a mark, and tells what changed since', () => {
    const [store, [a, b]] = [new Store(), cells(2)];
    store.set(a, [1]);
    const mark = store.mark();
    store.set(a, undefined);
    store.set(b, [2]);
    store.set(b, [3]);
    assert.deepEqual(store.deltaSince(mark).contents, [undefined, [3]]);
    store.undoTo(mark);
    assert.deepEqual([store.get(a), store.get(b)], [[1], undefined]);
  });

  it('shows its base until a cell is written or emptied', () => {
    const [store, [a, b]] = [new Store(), cells(2)];
    store.base = new Map([[a, [1]], [b, [2]]]);
    store.set(b, undefined);
    assert.deepEqual([store.get(a), store.get(b)], [[1], undefined]);
    store.reset();
    assert.equal(store.get(a), undefined);
  });

  it('leaves out the cells of a scope that has finished', () => {
    const [store, scope] = [new Store(), { finished: false }];
    store.set(new Cell(KIND, scope), [1]);
    scope.finished = true;
    assert.equal(store.deltaSince(0).cells.length, 0);
  });
});

describe('branches and jumps', () => {
  const { block } = fc.letrec((tie) => ({
    block: fc.array(fc.oneof({ maxDepth: 3 }, fc.record({ cell: fc.nat(2), value: fc.nat(5) }), fc.constant('jump'), fc.tuple(tie('block'), tie('block'))), { maxLength: 4 }),
  }));

  /** The states in which the paths through a block end, each taken on its own. */
  function pathsThrough(statements, state, jumped) {
    return statements.reduce((states, statement) => states.flatMap((before) => {
      if (Array.isArray(statement)) return statement.flatMap((branch) => pathsThrough(branch, before, jumped));
      if (statement !== 'jump') return [before.with(statement.cell, [statement.value])];
      jumped.push(before);
      return [];
    }), [state]);
  }

  it('leave in each cell what the single paths leave', () => {
    fc.assert(fc.property(block, (program) => {
      const [store, variables] = [new Store(), cells(3)];
      const flow = new Flow(store);
      const end = flow.target();
      const run = (statements) => statements.forEach((statement) => {
        if (!flow.alive) return;
        if (Array.isArray(statement)) flow.fork(statement.map((branch) => () => run(branch)));
        else if (statement === 'jump') flow.jump(end);
        else store.set(variables[statement.cell], [statement.value]);
      });
      run(program);
      flow.land(end);
      const jumped = [];
      const ends = [...pathsThrough(program, [undefined, undefined, undefined], jumped), ...jumped];
      assert.deepEqual(variables.map((cell) => union(store.get(cell))), [0, 1, 2].map((index) => union(...ends.map((state) => state[index]))));
    }), { seed: 1, numRuns: 300 });
  });
});

describe('the memo', () => {
  it('replays a recording only where the cells that it read hold the same', () => {
    const [store, [read, unread, written]] = [new Store(), cells(3)];
    const memo = new Memo(store);
    const startWith = (...contents) => {
      store.reset();
      [read, unread].forEach((cell, index) => store.set(cell, contents[index]));
    };
    startWith([1], [1]);
    memo.record('boot', () => (store.set(written, store.get(read)), 'result'));
    startWith([1], [2]);
    assert.deepEqual([memo.replay('boot', () => true), store.get(written), store.get(unread)], ['result', [1], [2]]);
    startWith([2], [1]);
    assert.deepEqual([memo.replay('boot', () => true), store.get(written)], [undefined, undefined]);
  });
});

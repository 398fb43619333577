import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decode, encode } from '../../../server/src/host/encoding.ts';
import { LineIndex } from '../../../server/src/host/line-index.ts';

describe('encodings', () => {
  it('keeps every byte', () => {
    const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
    const body = fc.oneof(fc.uint8Array(), fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)));
    fc.assert(fc.property(mark, body, (start, rest) => {
      const bytes = Buffer.from([...start, ...rest]);
      assert.deepEqual(Buffer.from(encode(decode(bytes))), bytes);
    }), { seed: 1, numRuns: 500 });
  });

  it('names the encoding, and leaves the mark out of the text', () => {
    for (const encoding of ['utf8', 'utf8-bom', 'utf16le', 'utf16be', 'latin1']) {
      const text = encoding === 'latin1' ? '<?php é\udce9' : '<?php é';
      assert.deepEqual(decode(encode({ text, encoding })), { text, encoding });
    }
  });

  it('reads UTF-8 as such among other bytes, and tells the two apart', () => {
    assert.deepEqual(decode(Buffer.from('e920c3a9e8a8adf09f92a9eda080', 'hex')), { text: '\udce9 é設💩\udced\udca0\udc80', encoding: 'latin1' });
    assert.deepEqual(decode(Buffer.from('efbbbfe9', 'hex')), { text: '\udce9', encoding: 'utf8-bom' });
  });
});

describe('LineIndex', () => {
  const lines = new LineIndex('a\r\n😀b\rc\n');

  it('knows all three line ends', () => {
    assert.deepEqual([0, 1, 2, 3].map((line) => lines.lineText(line)), ['a', '😀b', 'c', '']);
    assert.deepEqual(lines.positionAt(5), { line: 1, character: 2 });
    assert.equal(lines.offsetAt({ line: 2, character: 0 }), 7);
  });

  it('clamps what is out of range', () => {
    assert.equal(lines.offsetAt({ line: 0, character: 99 }), 1);
    assert.equal(lines.offsetAt({ line: 99, character: 0 }), 9);
    assert.deepEqual(lines.positionAt(99), { line: 3, character: 0 });
  });
});

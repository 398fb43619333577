import assert from 'node:assert/strict';
import fc from 'fast-check';
import { LIMITS } from '../../../server/src/runtime/limits.ts';
import { join, oneOf, soften } from '../../../server/src/runtime/values/choice.ts';
import { concat, keyOf, truthOf } from '../../../server/src/runtime/values/conversions.ts';
import { elementOf, withElement } from '../../../server/src/runtime/values/elements.ts';
import { operate } from '../../../server/src/runtime/values/operators.ts';
import { optionsOf, patternOf, PhpArray, UNKNOWN } from '../../../server/src/runtime/values/value.ts';

const pattern = (...parts) => patternOf(parts, undefined);
const arrayOf = (entries) => new PhpArray(new Map(Object.entries(entries)));

describe('alternatives', () => {
  it('are kept once each', () => {
    assert.equal(join('a', 'a'), 'a');
    assert.deepEqual(optionsOf(join(join('a', 1), join('1', 'a'))), ['a', 1, '1']);
  });

  it('keep their common folder when there are too many', () => {
    const many = Array.from({ length: LIMITS.alternatives + 1 }, (_, index) => index);
    assert.deepEqual(oneOf(many.map((index) => `/app/lang/${index}.php`)), pattern('/app/lang/', ''));
    assert.equal(oneOf(many), UNKNOWN);
  });

  it('do not multiply where they are markup or lists of words', () => {
    assert.deepEqual(concat(['/app/', oneOf(['my page', 'b']), '.php']), oneOf(['/app/my page.php', '/app/b.php']));
    for (const text of ['<b>', ' folded']) assert.deepEqual(concat(['body', oneOf([text, ''])]), pattern('body', ''));
  });

  it('are true or false only if all agree', () => {
    assert.deepEqual([join('a', 1), join('0', null), join('a', ''), UNKNOWN, pattern('a', '')].map(truthOf), [true, false, undefined, undefined, true]);
  });

  it('never lose a result that one of them gives', () => {
    const scalars = fc.array(fc.constantFrom(null, true, 0, 2, '', '2', 'a'), { minLength: 1, maxLength: 5 });
    fc.assert(fc.property(fc.constantFrom('.', '+', '==', '===', '<'), scalars, scalars, (operator, lefts, rights) => {
      const options = optionsOf(operate(operator, oneOf(lefts), oneOf(rights)));
      const isVague = options.some((option) => option?.type !== undefined);
      return lefts.every((left) => rights.every((right) => isVague || options.includes(operate(operator, left, right))));
    }), { seed: 1 });
  });
});

describe('strings', () => {
  it('have a hole for what is unknown, and remember request data', () => {
    assert.deepEqual(concat(['/lang/', UNKNOWN, UNKNOWN, '.php']), pattern('/lang/', '.php'));
    assert.equal(concat(['/lang/', { type: 'unknown', input: '$_GET' }]).input, '$_GET');
  });

  it('with holes differ from a text that does not fit', () => {
    assert.deepEqual(['b.php', 'ab.php'].map((text) => operate('===', pattern('a', '.php'), text)), [false, UNKNOWN]);
  });

  it('are unknown past the limit', () => {
    const longest = 'a'.repeat(LIMITS.stringLength);
    assert.deepEqual([concat([longest, '']), concat([longest, 'a'])], [longest, UNKNOWN]);
  });
});

describe('arrays', () => {
  it('take keys as PHP does', () => {
    assert.deepEqual(['7', '-7', '07', '7.0', true, null, 7.9].map(keyOf), [7, -7, '07', '7.0', 1, '', 7]);
  });

  it('never change, whichever of their versions is built on', () => {
    fc.assert(fc.property(fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 'a', 'b'), fc.nat()), { maxLength: 40 }), (steps) => {
      const versions = [[new PhpArray(), new Map()]];
      for (const [pick, key, value] of steps) {
        const [array, expected] = versions[pick % versions.length];
        versions.push([array.with(key, value), new Map(expected).set(key, value)]);
      }
      for (const [array, expected] of versions) assert.deepEqual([...array.entries], [...expected]);
    }), { seed: 1 });
  });

  it('merge key by key, and may lack a key that one path lacks', () => {
    const merged = join(arrayOf({ both: 1, one: 2 }), arrayOf({ both: 3 }));
    assert.deepEqual(['both', 'one', 'none'].map((key) => optionsOf(elementOf(merged, key))), [[1, 3], [2, null], [null]]);
  });

  it('give any of their rows under an unknown key, unless those are vast', () => {
    const row = (file, size) => arrayOf({ file, fields: PhpArray.list(Array(size).fill('field')) });
    const fileIn = (size) => optionsOf(elementOf(elementOf(arrayOf({ a: row('a.php', size), b: row('b.php', size) }), UNKNOWN), 'file'));
    assert.deepEqual(fileIn(3), ['a.php', 'b.php', null]);
    assert.deepEqual(fileIn(LIMITS.mergedEntries), [UNKNOWN, null]);
  });

  it('may hold anywhere what was stored under an unknown key', () => {
    assert.deepEqual(optionsOf(elementOf(withElement(new PhpArray(), UNKNOWN, 'a'), 'key')), ['a', null]);
  });

  it('keep their paths, but not their flags, after code that was not followed', () => {
    const soft = soften(arrayOf({ path: '/lib', flag: false }));
    assert.deepEqual([elementOf(soft, 'path'), elementOf(soft, 'flag'), soft.isExact], ['/lib', UNKNOWN, false]);
  });
});

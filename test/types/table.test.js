// What every entry of the type table must hold to.
import t from 'tap';
import { decimalType } from '#src/types/data-type.js';
import { parseType } from '#src/types/ddl.js';
import { traitsOf } from '#src/types/table.js';
import { widerType, withoutStored } from '#src/types/widening.js';
import { cellAt, vectorOfCells } from '#src/vectors/cells.js';

/** Values as text, in ascending order. */
const SAMPLES = [
  ['boolean', ['false', 'true']],
  ['int', ['-2147483648', '0', '2147483647']],
  ['bigint', ['-9223372036854775808', '9007199254740992', '9007199254740993', '9223372036854775807']],
  ['double', ['-Infinity', '-1.5', '1.0E-300', 'Infinity', 'NaN']],
  ['decimal(18,2)', ['-9999999999999999.99', '0.00', '9999999999999999.98', '9999999999999999.99']],
  ['decimal(38,38)', [`-0.${'9'.repeat(38)}`, `-0.${'0'.repeat(37)}1`, `0.${'0'.repeat(38)}`, `0.${'9'.repeat(38)}`]],
  [decimalType(76, 0), [`-${'9'.repeat(76)}`, '-1', '1', '9'.repeat(76)]],
  ['string', ['', 'a', 'ab', '\uffff', '😀']],
  ['binary', ['', '\0', 'a', 'é']],
  ['date', ['0001-01-01', '1970-01-01', '9999-12-31']],
];
const EXACT = { decimals: 'string', binary: 'bytes' };

for (const [named, texts] of SAMPLES) {
  const type = typeof named === 'string' ? parseType(named) : named;
  const traits = traitsOf(type);
  const cells = texts.map((text) => traits.parse(text));
  const lists = cells.map((cell) => [{ v: cell }, null]);
  const ofLists = { kind: 'array', element: { kind: 'struct', fields: [{ name: 'v', type, nullable: true }] } };

  t.test(traits.name, async (t) => {
    t.strictSame(
      cells.map((cell) => traits.text(cell)),
      texts,
    );
    for (const [each, values] of [
      [type, cells],
      [ofLists, lists],
    ]) {
      const { compare, key, toJs, fromJs } = traitsOf(each);
      const vector = vectorOfCells([...values, null], each);
      t.strictSame(
        [...values, null].map((_, row) => cellAt(vector, each, row)),
        [...values, null],
        'layout',
      );
      t.strictSame(values.toReversed().sort(compare), values, 'order');
      t.equal(new Set(values.map(key)).size, values.length, 'keys');
      t.strictSame(
        values.map((cell) => fromJs(toJs(cell, EXACT), 'It')),
        values,
        'JS form',
      );
      if (vector.kind !== 'text') continue;
      const bytes = values.map((_, row) => vector.bytes.subarray(vector.starts[row], vector.ends[row]));
      t.strictSame(bytes.toReversed().sort(Buffer.compare), bytes, 'order of bytes');
    }
  });
}

t.test('how a file stored a column survives only beside the same', async (t) => {
  const [tiny, small] = [8, 16].map((bits) => ({ kind: 'int', stored: { format: 'parquet', bits } }));
  t.strictSame(widerType(tiny, { ...tiny }), tiny);
  t.strictSame(widerType(tiny, small), { kind: 'int' });
  t.strictSame(withoutStored({ kind: 'array', element: tiny }), parseType('array<int>'));
});

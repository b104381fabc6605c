import t from 'tap';
import { RowDecoder } from '#src/shuffle/codecs/row-decoder.js';
import { RowEncoder } from '#src/shuffle/codecs/row-encoder.js';
import { RowOrderEncoder } from '#src/shuffle/codecs/row-order-encoder.js';
import { TIMESTAMP } from '#src/types/data-type.js';
import { numberVector, textVector } from '#src/vectors/vector.js';

const rowsOf = ({ bytes, starts, ends, count }) =>
  Array.from({ length: count }, (_, i) => Buffer.from(bytes.subarray(starts[i], ends[i])));

/** The rows of `vector` are in ascending order, and all differ. */
function checkOrder(t, vector, type, count) {
  for (const descending of [false, true]) {
    const encoder = new RowOrderEncoder([{ column: 0, descending, nullsFirst: true }], [type]);
    const keys = rowsOf(encoder.encode([vector], count));
    t.strictSame(new Set(keys.slice(1).map((key, i) => Buffer.compare(key, keys[i]))), new Set([descending ? -1 : 1]));
    t.notOk(keys.some((a) => keys.some((b) => a !== b && b.subarray(0, a.length).equals(a))));
  }
}

t.test('a rest counts beside a number of any size', async (t) => {
  const values = Float64Array.of(-1, 0, 0, 0, 5, 5, 1.7e12, 1.7e12);
  const rest = Float64Array.of(999_999, 0, 1, 999_999, 0, 70_000, 0, 1);
  const vector = numberVector(values, null, rest);
  const encoded = new RowEncoder('key').encode([vector], 8);
  t.equal(new Set(rowsOf(encoded).map((row) => row.toString('hex'))).size, 8);
  const [decoded] = new RowDecoder(['number']).decode(encoded, 8);
  t.strictSame([decoded.values.slice(0, 8), decoded.rest.slice(0, 8)], [values, rest]);
  checkOrder(t, vector, TIMESTAMP, 8);
});

t.test('bytes that are not text sort as bytes', async (t) => {
  const values = ['', '00', '0000', '01', 'fb', 'fbff', 'fc', 'fc00', 'fe', 'ff', 'ff00', 'ffff'];
  const offsets = Int32Array.from([...values, ''], (_, i) => values.slice(0, i).join('').length / 2);
  const vector = textVector(Buffer.from(values.join(''), 'hex'), offsets, offsets.subarray(1));
  checkOrder(t, vector, { kind: 'binary' }, values.length);
});

import t from 'tap';
import { LONG, STRING } from '#src/types/data-type.js';
import { batchBytes, splitBatch } from '#src/vectors/batch-size.js';
import { cellAt, vectorOfCells } from '#src/vectors/cells.js';

const texts = ['a', 'b', 'x'.repeat(500), 'c', 'y'.repeat(40), 'z'.repeat(40), null];
const batch = { length: 7, columns: [vectorOfCells(texts, STRING), vectorOfCells([...texts.keys()], LONG)] };
const parts = [...splitBatch(batch, 100)];

t.equal(batchBytes(batch), 583 + 7 * 16);
t.strictSame(
  parts.map(({ length, columns }) => Array.from({ length }, (_, row) => cellAt(columns[1], LONG, row))),
  [[0, 1], [2], [3, 4], [5, 6]],
  'a row that is too large is a batch of its own',
);
t.equal([...splitBatch(batch)][0], batch, 'a small batch is left as it is');

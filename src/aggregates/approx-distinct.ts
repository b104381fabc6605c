import type { DataType } from '../types/data-type.js';
import { LONG } from '../types/data-type.js';
import { cellReader, vectorOfCells } from '../vectors/cells.js';
import { objectVector, type Vector } from '../vectors/vector.js';
import type { Aggregator } from './aggregator.js';
import { HyperLogLog } from './hyperloglog.js';
import { hashValue, TEXT_SEED } from './hyperloglog-hash.js';
import { murmur64 } from './murmur64.js';
import { scripted } from './scripted.js';

/** Estimates the number of distinct values in a column that are not null. */
export function approxDistinct(relativeSD: number, type: DataType = LONG): Aggregator {
  const read = cellReader(type);
  const { p } = HyperLogLog.withError(relativeSD);
  const hash = new Int32Array(2);
  // What is added is the row number, so that text is hashed where it lies.
  let column: Vector;

  function add(sketch: HyperLogLog, row: number): HyperLogLog {
    if (column.kind === 'text') murmur64(column.bytes, column.starts[row], column.ends[row], TEXT_SEED, hash);
    else hashValue(column.kind === 'number' && column.rest?.[row] ? read(column, row) : column.values[row], hash, true);
    return sketch.addHash(hash[0], hash[1]);
  }

  return scripted<number, HyperLogLog>({
    values([input], count) {
      column = input;
      const rows: number[] = [];
      for (let row = 0; row < count; row++) rows.push(row);
      return objectVector(rows, input.nulls);
    },
    create: (row) => add(new HyperLogLog(p), row),
    add,
    merge: (sketch, later) => sketch.merge(later),
    finish: (sketches, empty) =>
      vectorOfCells(
        sketches.map((sketch, i) => (empty?.[i] ? 0 : sketch.estimate())),
        LONG,
      ),
  });
}

// Columns to rows. The columns of a batch that have one target are put end to end, as one long column.

import { pipe } from '../../runtime/plan.js';
import { vectorBytes } from '../../vectors/batch-size.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { BatchPicker } from '../../vectors/selection.js';
import type { NullMask, NumberVector, ObjectVector, TextVector, Vector } from '../../vectors/vector.js';
import { numberVector, objectVector, textVector } from '../../vectors/vector.js';
import type { Step } from '../functions/evaluate/steps.js';
import type { UnpivotNode } from '../logical/nodes.js';
import type { InputPlanner, PhysicalNode } from './physical.js';

function joinedNulls(vectors: readonly Vector[], length: number): NullMask {
  if (vectors.every(({ nulls }) => !nulls)) return null;
  const joined = new Uint8Array(vectors.length * length);
  for (const [i, { nulls }] of vectors.entries()) if (nulls) joined.set(nulls.subarray(0, length), i * length);
  return joined;
}

function joinedNumbers(vectors: readonly NumberVector[], length: number): Vector {
  const values = new Float64Array(vectors.length * length);
  const rest = vectors.some((vector) => vector.rest) ? new Float64Array(values.length) : null;
  for (const [i, vector] of vectors.entries()) {
    for (let row = 0; row < length; row++) values[i * length + row] = vector.values[row];
    if (vector.rest) rest?.set(vector.rest.subarray(0, length), i * length);
  }
  return numberVector(values, joinedNulls(vectors, length), rest);
}

function joinedTexts(vectors: readonly TextVector[], length: number): Vector {
  const [starts, ends] = [new Int32Array(vectors.length * length), new Int32Array(vectors.length * length)];
  const bytes = Buffer.allocUnsafe(vectors.reduce((sum, vector) => sum + vectorBytes(vector, length), 0));
  let [at, next] = [0, 0];
  for (const vector of vectors) {
    for (let row = 0; row < length; row++) {
      starts[next] = at;
      for (let byte = vector.starts[row]; byte < vector.ends[row]; byte++) bytes[at++] = vector.bytes[byte];
      ends[next++] = at;
    }
  }
  return textVector(bytes, starts, ends, joinedNulls(vectors, length));
}

/** The first `length` rows of each of `vectors`, which are of one kind. */
function joined(vectors: readonly Vector[], length: number): Vector {
  if (vectors[0].kind === 'number') return joinedNumbers(vectors as NumberVector[], length);
  if (vectors[0].kind === 'text') return joinedTexts(vectors as TextVector[], length);
  const values = (vectors as ObjectVector[]).flatMap((vector) => vector.values.slice(0, length));
  return objectVector(values, joinedNulls(vectors, length));
}

/** A run of sources is joined at a time, so that a batch has at most about this many rows. */
const RUN_ROWS = 8192;

function unpivot({ columns, sources }: UnpivotNode): Step {
  const byTarget = columns.map((): number[] => []);
  for (const [position, { target }] of sources.entries()) byTarget[target].push(position);
  const nulls = columns.map(({ type }) => vectorOfCells([null], type));
  return async function* (batches) {
    const picker = new BatchPicker();
    for await (const batch of batches) {
      const { length } = batch;
      const step = Math.ceil(RUN_ROWS / Math.max(1, length));
      const most = Math.min(step, sources.length) * length;
      const blank = picker.pick({ length: 1, columns: nulls }, new Int32Array(most), most);
      for (const [target, positions] of byTarget.entries()) {
        for (let from = 0; from < positions.length; from += step) {
          const run = positions.slice(from, from + step);
          const indexes = new Float64Array(run.length * length);
          for (const [i, position] of run.entries()) indexes.fill(position, i * length, (i + 1) * length);
          const values = joined(
            run.map((position) => batch.columns[position]),
            length,
          );
          yield { length: indexes.length, columns: blank.columns.with(0, numberVector(indexes)).with(target, values) };
        }
      }
    }
  };
}

export function planUnpivot(planner: InputPlanner, node: UnpivotNode): PhysicalNode {
  const input = planner.values(
    node.input,
    node.sources.map(({ value }) => value),
  );
  const label = (): string => `Unpivot ${node.sources.length} columns`;
  return { plan: pipe(input.plan, unpivot(node)), columns: node.columns, inputs: [input], label };
}

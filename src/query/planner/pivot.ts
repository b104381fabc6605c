// The second half of a pivot: a key's rows are gathered into one state, which is then laid out over columns.

import type { Aggregator } from '../../aggregates/aggregator.js';
import { scripted } from '../../aggregates/scripted.js';
import { BATCH_BYTES } from '../../base/batches.js';
import { aggregateColumns } from '../../operators/columns/aggregate.js';
import { pipe, shuffle } from '../../runtime/plan.js';
import type { Cell } from '../../types/cells.js';
import { compareCells } from '../../types/cells.js';
import { isNested } from '../../types/data-type.js';
import { cellAt, vectorOfCells } from '../../vectors/cells.js';
import { type ObjectVector, objectVector, sliceVector } from '../../vectors/vector.js';
import type { Step } from '../functions/evaluate/steps.js';
import type { PivotNode } from '../logical/nodes.js';
import type { InputPlanner, PhysicalNode } from './physical.js';
import { CELL_BYTES } from './sources.js';

/** Where its value first comes among the pivot values, then its measures. */
type Entry = [number, ...Cell[]];

function slotFinder({ pivot, values }: PivotNode): (cell: Cell) => number {
  if (isNested(pivot.type)) return (cell) => values.findIndex((value) => compareCells(value, cell, pivot.type) === 0);
  const slots = new Map([...values.entries()].reverse().map(([slot, value]) => [value, slot]));
  return (cell) => slots.get(cell) ?? -1;
}

/** Its inputs are the pivot column and the measures. */
function entryCollector(node: PivotNode): Aggregator {
  const slotOf = slotFinder(node);
  return scripted<Entry, Entry[]>({
    values([pivot, ...measures], length) {
      const entries = Array.from(
        { length },
        (_, row): Entry => [
          slotOf(cellAt(pivot, node.pivot.type, row)),
          ...measures.map((measure, i) => cellAt(measure, node.measures[i].type, row)),
        ],
      );
      return objectVector(
        entries,
        Uint8Array.from(entries, ([slot]) => Number(slot < 0)),
      );
    },
    create: (entry) => [entry],
    add(entries, entry) {
      entries.push(entry);
      return entries;
    },
    merge: (entries, later) => entries.concat(later),
    finish: (states, empty) => objectVector(states, empty),
  });
}

/** From the keys and the collected entries to the keys and the node's columns. */
function layOut(node: PivotNode): Step {
  const { columns, measures } = node;
  const absent: Entry = [-1, ...node.blanks];
  const slots = node.values.map(slotFinder(node));
  // The measures' own bytes are bounded by the batch that they come in; the blanks between them are not.
  const step = Math.ceil(BATCH_BYTES / (CELL_BYTES * Math.max(1, columns.length)));
  return async function* (batches) {
    for await (const batch of batches) {
      for (let from = 0; from < batch.length; from += step) {
        const to = Math.min(batch.length, from + step);
        const keys = batch.columns.map((column) => sliceVector(column, from, to));
        const { values, nulls } = keys.pop() as ObjectVector;
        const rows = values.map(
          (entries, row) => new Map(nulls?.[row] ? [] : (entries as Entry[]).map((entry) => [entry[0], entry])),
        );
        const cells = columns.map(({ type }, i) => {
          const [slot, measure] = [slots[Math.floor(i / measures.length)], i % measures.length];
          return vectorOfCells(
            rows.map((row) => (row.get(slot) ?? absent)[1 + measure]),
            type,
          );
        });
        yield { length: to - from, columns: [...keys, ...cells] };
      }
    }
  };
}

export function planPivot(planner: InputPlanner, node: PivotNode): PhysicalNode {
  const keys = node.keys.map(({ value }) => value);
  const values = [...keys, node.pivot, ...node.measures];
  const input = planner.values(node.input, values);
  const aggregates = [{ aggregator: entryCollector(node), inputs: [...values.keys()].slice(keys.length) }];
  const collected = shuffle([input.plan], aggregateColumns({ keys: keys.map(({ type }) => type), aggregates }));
  return {
    plan: pipe(collected, layOut(node)),
    columns: [...node.keys.map(({ column }) => column), ...node.columns],
    inputs: [input],
    label: () => `Pivot on ${node.pivot.name} (${node.values.length} values)`,
  };
}

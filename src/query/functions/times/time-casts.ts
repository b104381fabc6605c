// The common casts to and from timestamps, with no cell for each row.
import { dayOf, floorDivide, MAX_MS, MS_PER_DAY } from '../../../types/calendar.js';
import { isIntegral, STRING } from '../../../types/data-type.js';
import { readingFor, rezoning, zoneOf } from '../../../types/entries/timestamp.js';
import type { Cell, NumberLayout } from '../../../types/entry.js';
import { traitsOf } from '../../../types/table.js';
import { readTimestamp, type TimeReading } from '../../../types/time-text.js';
import type { TimeZone } from '../../../types/time-zones.js';
import type { NumberOutput } from '../../../vectors/builders.js';
import { cellAt } from '../../../vectors/cells.js';
import type { NumberVector } from '../../../vectors/vector.js';
import type { Call } from '../../logical/nodes.js';
import type { Kernel } from '../evaluate/kernels.js';
import { numberKernel, restAt } from './define-time.js';

/** The milliseconds of a time that was read, whose nanoseconds go to `output`. NaN if it is out of range. */
export function storeReading(reading: TimeReading, zone: TimeZone, output: NumberOutput, row: number): number {
  const ms = (reading.zone ?? zone).toInstant(reading.local) + Math.floor(reading.nanos / 1e6);
  if (!(Math.abs(ms) <= MAX_MS)) return NaN;
  output.setRest(row, reading.nanos % 1e6);
  return ms;
}

/** Gives NaN for a row that it leaves to the type's own cast. */
type QuickCast = (vector: NumberVector, row: number, output: NumberOutput) => number;

const ifInRange = (ms: number): number => (Math.abs(ms) <= MAX_MS ? ms : NaN);

function quickCast({ args: [{ type: from }], type: to }: Call): QuickCast | undefined {
  const [source, target] = [zoneOf(from), zoneOf(to)];
  if (to.kind !== 'timestamp') {
    if (from.kind !== 'timestamp') return undefined;
    if (to.kind === 'date') return ({ values }, row) => dayOf(source.toLocal(values[row]));
    return to.kind === 'long' ? ({ values }, row) => floorDivide(ifInRange(values[row]), 1000) : undefined;
  }
  if (from.kind === 'date') return ({ values }, row) => ifInRange(target.toInstant(values[row] * MS_PER_DAY));
  if (isIntegral(from))
    return ({ values }, row) => (Number.isInteger(values[row]) ? ifInRange(values[row] * 1000) : NaN);
  if (from.kind === 'string') {
    return (vector, row, output) => {
      const reading = readTimestamp(cellAt(vector, STRING, row) as string);
      return reading ? storeReading(readingFor(to, reading), target, output, row) : NaN;
    };
  }
  if (from.kind !== 'timestamp') return undefined;
  const rezone = rezoning(from, to);
  return (vector, row, output) => {
    output.setRest(row, restAt(vector, row));
    return rezone(vector.values[row]);
  };
}

/** Undefined unless the cast is one of these. `convert` casts a cell, and reports one that cannot be. */
export function timeCastKernel(site: Call, convert: (cell: Cell) => Cell): Kernel<NumberVector> | undefined {
  const quick = quickCast(site);
  if (!quick) return undefined;
  const { value, rest } = traitsOf(site.type).layout as NumberLayout;
  return numberKernel((output) => ([vector], row) => {
    const result = quick(vector, row, output);
    if (!Number.isNaN(result)) return result;
    const cell = convert(cellAt(vector, site.args[0].type, row));
    if (cell === null) return null;
    output.setRest(row, rest?.(cell) ?? 0);
    return value(cell);
  });
}

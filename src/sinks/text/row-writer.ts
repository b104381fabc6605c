// Column batches to CSV or JSON rows. src/kernels/format writes the common values, with no JS string for any.

import type { Batches } from '../../base/batches.js';
import { type KernelExports, KernelPool, type WasmKernel } from '../../base/kernels.js';
import { copyBytes, viewOf } from '../../base/slices.js';
import type { Reservation } from '../../execution/budget.js';
import { withFixedReservation } from '../../execution/task.js';
import type { DataType } from '../../types/data-type.js';
import { zoneOf } from '../../types/entries/timestamp.js';
import type { TimeZone } from '../../types/time-zones.js';
import { UTC } from '../../types/time-zones.js';
import { UnscaledReader } from '../../vectors/decimal-vectors.js';
import type { ColumnBatch, NumberVector, TextVector } from '../../vectors/vector.js';
import type { Encoder } from '../encoder.js';
import type { CellFormatter } from './formatters.js';
import { bytesOf } from './text-encoder.js';

/** One column of a row: what comes before it, and how its values are written. */
export interface CellPlan {
  readonly before: string;
  /** The type, if the kernel may write the values that it can. Otherwise every value needs `text`. */
  readonly direct: DataType | undefined;
  /** A value in full, quoted and escaped as needed. */
  readonly text: CellFormatter;
  readonly nullText: string;
}

export interface RowPlan {
  readonly cells: readonly CellPlan[];
  readonly after: string;
  /** For CSV, the delimiter's byte. For JSON, 0. */
  readonly delimiter: number;
}

interface Exports extends KernelExports {
  readonly stoppedRow: { readonly value: number };
  readonly stoppedColumn: { readonly value: number };
  writeRows(
    columns: number,
    count: number,
    delimiter: number,
    ...progress: [row: number, first: number, rows: number, at: number, limit: number]
  ): number;
}

/** The bytes that some strings lie in, and their total length. */
interface Extent {
  start: number;
  end: number;
  total: number;
  readonly columns: number[];
}

const kernels = new KernelPool<Exports>('format');
const WAYS: Partial<Record<DataType['kind'], number>> = {
  int: 1,
  long: 1,
  double: 2,
  string: 3,
  boolean: 4,
  date: 5,
  timestamp: 6,
  decimal: 7,
};
const COLUMN_WORDS = 9;
const WAY = 0;
const BEFORE = 1;
const NULL_TEXT = 3;
const NULLS = 5;
const VALUES = 6;
const ENDS = 7;
const SHIFT = 8;
const RESTS = ENDS;
const OFFSETS = SHIFT;
const SCALE = SHIFT;
/** No number or timestamp needs more room, with what the kernel may write past it. */
const VALUE_BYTES = 64;
/** A copy of a value, its rest and its null mark. */
const CELL_BYTES = 17;
const CHUNK_BYTES = 256 * 1024;

/** Widens `extent` to take in a column's strings, and returns the length of the longest. */
function measure({ starts, ends }: TextVector, length: number, extent: Extent): number {
  let { start, end, total } = extent;
  let longest = 0;
  for (let row = 0; row < length; row++) {
    const size = ends[row] - starts[row];
    if (size === 0) continue;
    if (starts[row] < start) start = starts[row];
    if (ends[row] > end) end = ends[row];
    if (size > longest) longest = size;
    total += size;
  }
  extent.start = start;
  extent.end = end;
  extent.total = total;
  return longest;
}

class RowWriter {
  private readonly table: number;
  private readonly fixedTop: number;
  /** Enough for a row, but for its strings. */
  private readonly fixedRoom: number;
  private readonly decimals = new Map<number, UnscaledReader>();

  constructor(
    private readonly kernel: WasmKernel<Exports>,
    private readonly plan: RowPlan,
    private readonly reservation: Reservation,
  ) {
    const columns = [...plan.cells, { before: plan.after, nullText: '', direct: undefined }];
    const literalBytes = columns.reduce((sum, { before, nullText }) => sum + Buffer.byteLength(before + nullText), 0);
    this.table = this.allocate(4 * COLUMN_WORDS * columns.length);
    let at = this.allocate(literalBytes);
    const setLiteral = (column: number, word: number, text: string): void => {
      const length = kernel.bytes.write(text, at);
      this.set(column, word, at);
      this.set(column, word + 1, length);
      at += length;
    };
    for (const [i, { before, nullText, direct }] of columns.entries()) {
      this.set(i, WAY, (direct && WAYS[direct.kind]) ?? 0);
      if (direct?.kind === 'decimal') {
        this.set(i, SCALE, direct.scale);
        this.decimals.set(i, new UnscaledReader(direct));
      }
      setLiteral(i, BEFORE, before);
      setLiteral(i, NULL_TEXT, nullText);
    }
    this.fixedTop = kernel.top;
    this.fixedRoom = literalBytes + VALUE_BYTES * columns.length;
  }

  private allocate(size: number): number {
    this.reservation.ensure(this.kernel.top + size);
    return this.kernel.allocate(size);
  }

  private set(column: number, word: number, value: number): void {
    this.kernel.words[(this.table >> 2) + column * COLUMN_WORDS + word] = value;
  }

  /** Copies a batch into the kernel's memory, and returns the most room that one of its rows may need. */
  private load({ length, columns }: ColumnBatch): number {
    const { kernel } = this;
    const extents = new Map<Buffer, Extent>();
    let room = this.fixedRoom;
    kernel.top = this.fixedTop;
    this.reservation.ensure(kernel.top + columns.length * (CELL_BYTES * length + VALUE_BYTES));
    for (let i = 0; i < columns.length; i++) {
      const vector = columns[i];
      const { direct } = this.plan.cells[i];
      this.set(i, NULLS, vector.nulls ? kernel.storeBytes(vector.nulls, length) : 0);
      if (!direct || !WAYS[direct.kind]) continue;
      if (direct.kind !== 'string' || vector.kind !== 'text') {
        const values = this.decimals.get(i)?.doubles(vector, length) ?? (vector as NumberVector).values;
        this.set(i, VALUES, kernel.storeDoubles(values, length));
        if (direct.kind === 'timestamp') this.loadTimes(i, zoneOf(direct), vector as NumberVector, length);
        continue;
      }
      const extent = extents.get(vector.bytes) ?? { start: vector.bytes.length, end: 0, total: 0, columns: [] };
      extents.set(vector.bytes, extent);
      extent.columns.push(i);
      room += 2 * measure(vector, length, extent);
    }
    for (const [bytes, { start, end, total, columns: sharing }] of extents) {
      // One wide copy beats many small ones, unless the strings are scattered far apart.
      const isDense = end - start <= 4 * total + 256 * length * sharing.length;
      const shift = isDense ? this.storeText(bytes.subarray(start, end)) - start : 0;
      for (const i of sharing) {
        const vector = columns[i] as TextVector;
        if (isDense) this.point(i, vector, length, shift);
        else this.gather(i, vector, length);
      }
    }
    return room;
  }

  private storeText(bytes: Buffer): number {
    this.reservation.ensure(this.kernel.top + bytes.length);
    return this.kernel.store(bytes);
  }

  private loadTimes(column: number, zone: TimeZone, { values, rest, nulls }: NumberVector, length: number): void {
    const { kernel } = this;
    this.set(column, RESTS, rest ? kernel.storeDoubles(rest, length) : 0);
    this.set(column, OFFSETS, 0);
    if (zone === UTC) return;
    const address = this.allocate(4 * length);
    const offsets = kernel.ints(address, length);
    for (let row = 0; row < length; row++) offsets[row] = nulls?.[row] ? 0 : zone.offsetAt(values[row]);
    this.set(column, OFFSETS, address);
  }

  private point(column: number, { starts, ends }: TextVector, length: number, shift: number): void {
    this.set(column, VALUES, this.kernel.storeInts(starts, length));
    this.set(column, ENDS, this.kernel.storeInts(ends, length));
    this.set(column, SHIFT, shift);
  }

  private gather(column: number, { bytes, starts, ends }: TextVector, length: number): void {
    const { kernel } = this;
    const list = this.allocate(4 * (length + 1));
    let total = 0;
    for (let row = 0; row < length; row++) total += ends[row] - starts[row];
    const first = this.allocate(total);
    const offsets = kernel.ints(list, length + 1);
    const [source, target] = [viewOf(bytes), viewOf(kernel.bytes)];
    offsets[0] = first;
    for (let row = 0; row < length; row++)
      offsets[row + 1] = copyBytes(source, starts[row], ends[row], target, offsets[row]);
    this.set(column, VALUES, list);
    this.set(column, ENDS, list + 4);
    this.set(column, SHIFT, 0);
  }

  /** Chunks of whole rows, each alone in its ArrayBuffer. */
  *chunks(batch: ColumnBatch): Generator<Uint8Array> {
    const { kernel, table } = this;
    const { cells, delimiter } = this.plan;
    const { writeRows, stoppedRow, stoppedColumn } = kernel.call;
    const room = this.load(batch);
    const start = this.allocate(CHUNK_BYTES + room);
    for (let row = 0, first = 0, at = start; row < batch.length; ) {
      at = writeRows(table, cells.length, delimiter, row, first, batch.length, at, start + CHUNK_BYTES);
      row = stoppedRow.value;
      first = stoppedColumn.value + 1;
      if (first > 0) {
        const text = cells[first - 1].text(batch.columns[first - 1], row);
        this.reservation.ensure(at + 3 * text.length + room);
        kernel.reach(at + 3 * text.length + room);
        at += kernel.bytes.write(text, at);
      } else {
        const chunk = Buffer.allocUnsafeSlow(at - start);
        kernel.bytes.copy(chunk, 0, start, at);
        yield chunk;
        at = start;
      }
    }
  }
}

async function* encodeRows(
  batches: Batches<ColumnBatch>,
  plan: RowPlan,
  reservation: Reservation,
): AsyncGenerator<Uint8Array> {
  const kernel = kernels.acquire();
  const writer = new RowWriter(kernel, plan, reservation);
  for await (const batch of batches) yield* writer.chunks(batch);
  kernels.release(kernel);
}

export function rowEncoder(header: string, plan: RowPlan): Encoder<ColumnBatch> {
  return {
    header: bytesOf(header),
    splittable: true,
    encode: (batches, task) =>
      withFixedReservation(task, plan.delimiter ? 'CSV writer' : 'JSON writer', (reservation) =>
        encodeRows(batches, plan, reservation),
      ),
  };
}

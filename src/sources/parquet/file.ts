// One open Parquet file. All that reads one is loaded with this module, and so only when it is needed.
import { closeSync, openSync, readSync } from 'node:fs';
import { SpillwayError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { SpillFile } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import { type Input, readError } from '../../storage/inputs.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { ARROW_SCHEMA_KEY, decodeArrowSchema } from './arrow-schema.js';
import { type RandomAccess, truncated } from './cursor.js';
import { Footer, type RowGroup } from './footer.js';
import { type PageLimits, spillAccess } from './page-loader.js';
import { FileScan, type ScanColumn, type ScannedFile } from './scan.js';
import { type FileShape, fileShapeOf } from './shapes.js';
import { isStoredThroughout, storedAs, withStored } from './stored.js';

function fileAccess({ name, path }: Input): RandomAccess & { close(): void } {
  const named = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw readError(name, error);
    }
  };
  const fd = named(() => openSync(path, 'r'));
  return {
    readAt(position, target) {
      for (let done = 0; done < target.length; ) {
        const count = named(() => readSync(fd, target, done, target.length - done, position + done));
        if (count === 0) throw truncated();
        done += count;
      }
    },
    close: () => closeSync(fd),
  };
}

/** Decoders throw plain errors for damage. Here each gets the file's name. */
function namingFile(name: string, error: unknown): SpillwayError {
  if (error instanceof SpillwayError) {
    const isAboutFile = !/^(SPILL_|READ_FAILED)/.test(error.code);
    return isAboutFile ? new SpillwayError(error.code, `${name}: ${error.message}`, { cause: error }) : error;
  }
  const cause = error instanceof Error ? error.message.replace(/^parquet /, '') : String(error);
  return new SpillwayError('BAD_FILE', `${name} cannot be read as Parquet: ${cause}`, { cause: error });
}

export class ParquetFile implements ScannedFile {
  readonly bytes: RandomAccess & { close?(): void };
  readonly footer: Footer;
  readonly shape: FileShape;

  /** `shape` may be given if it is known from an earlier opening. */
  constructor(
    readonly name: string,
    source: Input | SpillFile,
    shape?: FileShape,
  ) {
    this.bytes = 'path' in source ? fileAccess(source) : spillAccess(source);
    try {
      this.footer = new Footer(this.bytes, source.size ?? 0);
      this.shape = shape ?? fileShapeOf(this.footer.schema());
    } catch (error) {
      this.close();
      throw namingFile(name, error);
    }
  }

  describe(): { fields: Field[]; groups: RowGroup[] } {
    const { columns, names, leaves } = this.shape;
    try {
      const groups = this.footer.rowGroups(leaves.map(({ repetition }) => repetition === 0));
      const arrowFields = decodeArrowSchema(this.footer.keyValue(ARROW_SCHEMA_KEY) ?? '', columns.length);
      const fields = columns.map(({ type }, i): Field => {
        const arrow = isStoredThroughout(type) ? arrowFields[i] : undefined;
        return {
          name: names[i],
          type: arrow ? withStored(type, { arrow }) : type,
          nullable: !storedAs(type)?.isRequired,
        };
      });
      return { fields, groups };
    } catch (error) {
      throw namingFile(this.name, error);
    }
  }

  /** `limits` are by default a share of the budget. */
  async *read(
    groups: readonly RowGroup[],
    columns: readonly ScanColumn[],
    task: Task,
    limits?: PageLimits,
  ): AsyncGenerator<ColumnBatch> {
    const reservation = task.budget.reserveFixed('Parquet reader');
    let scan: FileScan | undefined;
    try {
      scan = new FileScan(this, columns, reservation, task, limits);
      for (const group of groups) {
        for await (const batch of scan.batches(group)) {
          await yieldToEventLoop(task);
          task.counters.rows += batch.length;
          yield batch;
        }
        task.counters.bytesRead += group.bytes;
      }
      scan.free();
    } catch (error) {
      task.signal.throwIfAborted();
      throw namingFile(this.name, error);
    } finally {
      scan?.close();
      reservation.release();
    }
  }

  close(): void {
    this.bytes.close?.();
  }
}

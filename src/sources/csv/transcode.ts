// Dialects that the SIMD scanner does not read are parsed by csv-parse, and written again in one that it does.

import { isUtf8 } from 'node:buffer';
import { SpillwayError } from '../../base/errors.js';
import type { Reservation } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import { withFixedReservation } from '../../execution/task.js';
import { notDecodable } from '../../storage/encodings.js';
import { CR, countBreaks, LF, recordTooLong, type TextSegment } from '../text/scan-buffer.js';
import type { Dialect } from './dialect.js';

export const TRANSCODED: Dialect = { delimiter: ',', quote: '"', trim: false };

/** Beyond this, an unfinished record is parsed again only each time that it has doubled. */
const LONG_RECORD = 64 * 1024;

type Parse = typeof import('csv-parse/sync').parse;

/** The whole records at the start of `piece`, on the same lines as they were, and how many bytes they took. */
function rewrite(parse: Parse, piece: Buffer, dialect: Dialect): { text: string; used: number } {
  let text = '';
  let used = 0;
  const copy = (record: string, end: number): void => {
    const lines = countBreaks(piece.toString('latin1', used, end));
    text += '\n'.repeat(Math.max(0, lines - countBreaks(record))) + record;
    used = end;
  };
  try {
    parse(piece, {
      delimiter: dialect.delimiter,
      quote: dialect.quote || false,
      escape: dialect.escape || dialect.quote || false,
      comment: dialect.comment || undefined,
      comment_no_infix: true,
      trim: dialect.trim,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      cast: (cell, { quoting }) => (quoting || /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell),
      on_record: (cells, { bytes }) => void copy(`${cells.join(',')}\n`, bytes),
    });
    copy('', piece.length);
  } catch (error) {
    if ((error as { code?: string }).code !== 'CSV_QUOTE_NOT_CLOSED')
      throw Object.assign(error as Error, { before: text });
  }
  return { text, used };
}

async function* transcodedChunks(
  segment: TextSegment,
  dialect: Dialect,
  maxRecordSize: number,
  reservation: Reservation,
): AsyncGenerator<Buffer> {
  const { parse } = await import('csv-parse/sync');
  let held: Buffer[] = [];
  let heldBytes = 0;
  let retryAt = 0;
  let lines = 0;
  let endedWithCr = false;
  const where = (more: number = 0): string => `${segment.name}, line ${segment.linesBefore(0) + lines + more + 1}`;

  const convert = (isLast: boolean): Buffer => {
    let bytes = Buffer.concat(isLast && heldBytes > 0 ? [...held, Buffer.of(LF)] : held);
    if (endedWithCr && bytes[0] === LF) bytes = bytes.subarray(1);
    const piece = bytes.subarray(0, Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1);
    if (!isUtf8(piece)) {
      const decoded = piece.toString();
      throw notDecodable(where(countBreaks(decoded.slice(0, decoded.indexOf('\ufffd')))), segment.encoding);
    }
    try {
      const { text, used } = rewrite(parse, piece, dialect);
      lines += countBreaks(text);
      endedWithCr = bytes[used - 1] === CR;
      held = [bytes.subarray(used)];
      heldBytes = bytes.length - used;
      retryAt = heldBytes > LONG_RECORD ? Math.min(2 * heldBytes, maxRecordSize) : 0;
      return Buffer.from(text);
    } catch (error) {
      const line = where(countBreaks((error as { before: string }).before));
      throw new SpillwayError('BAD_ROW', `${line}: text follows a closing quote`, { cause: error });
    }
  };

  for await (const chunk of segment.chunks) {
    // The bytes are held, joined, parsed into strings and written again.
    reservation.ensure(4 * (heldBytes + chunk.length));
    held.push(Buffer.from(chunk));
    heldBytes += chunk.length;
    if (heldBytes < retryAt) continue;
    yield convert(false);
    if (heldBytes > maxRecordSize) throw recordTooLong(where(), maxRecordSize, 'A quote may be left open. ');
  }
  yield convert(!segment.partial);
  if (heldBytes > 0 && !segment.partial) throw new SpillwayError('BAD_ROW', `${where()}: a quote is never closed`);
}

export function transcode(segment: TextSegment, dialect: Dialect, maxRecordSize: number, task: Task): TextSegment {
  const chunks = withFixedReservation(task, 'CSV dialect parser', (reservation) =>
    transcodedChunks(segment, dialect, maxRecordSize, reservation),
  );
  return { ...segment, seekable: false, chunks };
}

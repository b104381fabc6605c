// The values of a JSON or JSON Lines input.

import { BATCH_BYTES, BATCH_ROWS } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import type { Task } from '../../execution/task.js';
import type { Sample, TextInput } from '../../storage/text-input.js';
import type { ReadSettings } from '../options.js';
import { BadRows, type RowFault } from '../text/bad-rows.js';
import { scanLines } from '../text/lines.js';
import type { TextSegment } from '../text/scan-buffer.js';
import { indexOfBreak } from '../text/scan-buffer.js';
import type { NumberDetail } from './parse.js';
import { parseJson } from './parse.js';
import { scanJsonValues } from './splitter.js';

export interface JsonPlan<T> {
  /** Whether there is one value a line. Only then can a file be split. */
  readonly isLines: boolean;
  readonly settings: ReadSettings;
  readonly numbers?: NumberDetail;
  /** The most items in a batch, for items that may be much larger than their text. */
  readonly mostRows?: number;
  /** Tells from its text that a value need not be parsed. It is then converted as null. */
  readonly isBlank?: (text: string) => boolean;
  /** Makes an item of a value. If it reports a fault, the item is kept only when bad rows are padded. */
  convert(value: unknown, report: (fault: RowFault) => void, where: () => string): T;
}

function parses(text: string): boolean {
  try {
    parseJson(text);
    return true;
  } catch {
    return false;
  }
}

/** The first line that is not blank and, once that has ended, the start of the next. */
function firstLines(bytes: Buffer): [string, string?] {
  let start = 0;
  while (start < bytes.length && bytes[start] <= 32) start++;
  const end = indexOfBreak(bytes, start);
  const second = /^[\r\n]+([^\r\n]*)/.exec(bytes.toString('latin1', end, end + 4096))?.[1];
  return [bytes.toString('utf8', start, end).trimEnd(), second];
}

function isOneValueALine({ bytes }: Sample, { format }: ReadSettings): boolean {
  const [first, second = ''] = firstLines(bytes);
  if (first.startsWith('['))
    return first.endsWith(']') && (second.startsWith('[') || (format === 'jsonl' && !first.includes('{')));
  // A first line that is broken is a bad row, unless what follows it goes on with the same value.
  return format === 'jsonl' || !first.startsWith('{') || second.startsWith('{') || parses(first);
}

/** Whether the start of an input holds a whole value, and so tells how the values are laid out. */
function showsLayout(bytes: Buffer): boolean {
  const [first, second] = firstLines(bytes);
  const isArray = first.startsWith('[');
  if (!isArray && second?.startsWith('{')) return true;
  // An array on a line of its own may be the table, or its first row.
  if (isArray && first.endsWith(']') && parses(first)) return Boolean(second);
  const outline = bytes
    .toString('latin1')
    .replace(/\\./g, '')
    .replace(/"[^"]*("|$)/g, '0');
  let depth = isArray ? -1 : 0;
  for (const [mark] of outline.trimStart().matchAll(isArray ? /[[\]{},]/g : /[[\]{}\r\n]/g)) {
    depth += '[{'.includes(mark) ? 1 : ']}'.includes(mark) ? -1 : 0;
    if (depth <= 0 && !'[{'.includes(mark) && (isArray || !']}'.includes(mark))) return true;
  }
  return false;
}

/** Samples at least one value, as far as it is not overlong, and tells how the values are laid out. */
export async function sniffJson(
  text: TextInput,
  size: number,
  settings: ReadSettings,
  signal: AbortSignal,
): Promise<{ sample: Sample; isLines: boolean }> {
  const isEnough = (bytes: Buffer): boolean => bytes.length > settings.maxRecordSize || showsLayout(bytes);
  const sample = await text.sample(size, isEnough, signal);
  return { sample, isLines: isOneValueALine(sample, settings) };
}

/** Batches of items. The rows before one that fails the job still come out. */
export async function* readJsonValues<T>(segment: TextSegment, plan: JsonPlan<T>, task: Task): AsyncGenerator<T[]> {
  const { settings, mostRows = BATCH_ROWS } = plan;
  const reservation = task.budget.reserveFixed('JSON reader', 2 * BATCH_BYTES);
  const badRows = new BadRows(segment.name, settings, task);
  let fault: RowFault | undefined;
  const report = (found: RowFault): void => {
    fault ??= found;
  };
  const itemOf = (text: string, where: () => string): T | undefined => {
    try {
      return plan.convert(plan.isBlank?.(text) ? null : parseJson(text, plan.numbers), report, where);
    } catch (error) {
      if (error instanceof SpillwayError)
        throw error.message.startsWith(where()) ? error : new SpillwayError(error.code, `${where()}: ${error.message}`);
      return void report({ code: 'BAD_ROW', reason: () => `not valid JSON: ${preview(text)}`, mendable: false });
    }
  };
  try {
    for await (const texts of (plan.isLines ? scanLines : scanJsonValues)(
      segment,
      settings.maxRecordSize,
      reservation,
    )) {
      let i = 0;
      const where = (): string => `${segment.name}, line ${texts.lineNumber(i)}`;
      while (i < texts.length) {
        const items: T[] = [];
        let failure: unknown;
        try {
          for (; i < texts.length && items.length < mostRows; i++) {
            const text = texts.bytes.toString(undefined, texts.starts[i], texts.ends[i]);
            if (text.trim() === '') continue;
            fault = undefined;
            const item = itemOf(text, where);
            if (!fault || badRows.keeps(fault, texts.lineNumber(i), () => text)) items.push(item as T);
          }
        } catch (error) {
          failure = error;
        }
        badRows.flush();
        task.counters.rows += items.length;
        if (items.length > 0) yield items;
        if (failure) throw failure;
      }
    }
  } finally {
    reservation.release();
    badRows.close();
  }
}

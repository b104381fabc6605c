// Files as lines of text.

import { withFixedReservation } from '../../execution/task.js';
import type { InputPaths } from '../../storage/inputs.js';
import type { ReadOptions, ReadSettings } from '../options.js';
import { resolveOnly } from '../options.js';
import type { Source } from '../source.js';
import { scanLines } from '../text/lines.js';
import { lineSegment } from '../text/splits.js';
import { decodeAll } from '../text/strings.js';
import type { SplitReader } from '../text/text-source.js';
import { textSource } from '../text/text-source.js';

export type LineOptions = Pick<ReadOptions, 'encoding' | 'charset' | 'maxRecordSize'>;

export const resolveLineOptions = (options: LineOptions = {}): ReadSettings =>
  resolveOnly(options, ['encoding', 'charset', 'maxRecordSize'], 'lines of text');

export function lineReader(settings: ReadSettings): SplitReader<string[]> {
  return (split, open, task) =>
    withFixedReservation(task, 'line reader', async function* (reservation) {
      for await (const lines of scanLines(await lineSegment(split, open, task), settings.maxRecordSize, reservation)) {
        task.counters.rows += lines.length;
        if (lines.length > 0) yield decodeAll(lines, lines.length);
      }
    });
}

export function linesSource(paths: InputPaths, options?: LineOptions): Source<string[]> {
  const settings = resolveLineOptions(options);
  return textSource(paths, settings, true, lineReader(settings));
}

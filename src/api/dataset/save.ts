import { zeroCounters } from '../../base/event-loop.js';
import { invalid } from '../../operators/arguments.js';
import { recordEncoder } from '../../sinks/encoders.js';
import {
  type AnyDestination,
  formatOf,
  toDestination,
  type WriteFormat,
  type WriteOptions,
} from '../../sinks/options.js';
import { writeBytes } from '../../storage/output.js';
import type { Lineage } from './lineage.js';
import { Cursor } from './streams.js';

/** Runs the job into one file, which appears whole or not at all, or into a stream. Its extension picks among `formats`. */
export async function save<T>(
  dataset: Lineage<T>,
  given: AnyDestination,
  formats: readonly (WriteFormat | 'text')[],
  options: WriteOptions = {},
): Promise<void> {
  const destination = toDestination(given);
  const named = formatOf(destination, options);
  if (options.format && !formats.includes(named))
    throw invalid('save', `format must be ${formats.join(' or ')}, not ${named}`);
  const encoder = await recordEncoder(formats.includes(named) ? named : formats[0], options);
  const controller = new AbortController();
  const context = { signal: controller.signal, counters: zeroCounters(), warn: dataset.settings.onWarning };
  const cursor = new Cursor(dataset, (reason) => controller.abort(reason));

  async function* batches(): AsyncGenerator<T[], void> {
    for (let batch = await cursor.next(); batch; batch = await cursor.next()) yield batch;
  }
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    yield encoder.header;
    yield* encoder.encode(batches(), context);
  }

  try {
    await writeBytes(destination, chunks(), options, context);
  } finally {
    await cursor.close();
  }
}

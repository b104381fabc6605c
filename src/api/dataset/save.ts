import { standaloneTask } from '../../execution/task.js';
import { invalid } from '../../operators/arguments.js';
import { recordEncoder } from '../../sinks/encoders.js';
import { formatOf, type WriteFormat, type WriteOptions } from '../../sinks/options.js';
import type { AnyDestination } from '../../storage/destination.js';
import { toDestination } from '../../storage/destination.js';
import { writeBytes } from '../../storage/output.js';
import type { Lineage } from './lineage.js';
import { Cursor } from './streams.js';

/** Runs the job into one file, which appears whole or not at all, or into a stream. Its extension picks among `formats`. */
export async function save<T>(
  input: Lineage<T>,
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
  const task = standaloneTask({ ...input.settings, signal: controller.signal });
  const cursor = new Cursor(input, (reason) => controller.abort(reason));

  async function* batches(): AsyncGenerator<T[], void> {
    for (let batch = await cursor.next(); batch; batch = await cursor.next()) yield batch;
  }
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    yield encoder.header;
    yield* encoder.encode(batches(), task);
  }

  try {
    await writeBytes(destination, chunks(), options, task);
  } finally {
    await cursor.close();
  }
}

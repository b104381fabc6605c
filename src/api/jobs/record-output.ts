// The records of a job module's Dataset, as the bytes of an output.

import type { Batches } from '../../base/batches.js';
import type { Settings } from '../../execution/settings.js';
import type { Output } from '../../query/planner/recipe.js';
import { nodesOf, summarizeSources } from '../../runtime/partitions.js';
import type { Plan } from '../../runtime/plan.js';
import { gather, pipe } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { Encoder } from '../../sinks/encoder.js';
import { recordEncoder } from '../../sinks/encoders.js';
import { isKeyed } from '../../sinks/record-shape.js';

/** The keys of a Dataset's first record; null if that is no object, and undefined if it has not been looked at. */
export type FirstKeys = readonly string[] | null | undefined;

/** Below this, writing on one thread costs less than finding the header first. */
const MIN_PROBED_BYTES = 8 * 2 ** 20;

/** Looks at the first record, where that is cheap and lets CSV be written on all threads. */
export async function firstKeysOf(plan: Plan<unknown[]>, output: Output, settings: Settings): Promise<FirstKeys> {
  const { portable, bytes = 0 } = await summarizeSources(plan);
  const takesHeaderFromRecords = /[ct]sv/.test(output.format) && !output.options.columns;
  const isStreamed = nodesOf(plan).every(({ kind }) => kind !== 'exchange' && kind !== 'gather');
  if (!takesHeaderFromRecords || !isStreamed || !portable || bytes < MIN_PROBED_BYTES || settings.threads === 1)
    return undefined;
  for await (const batch of run(plan, { ...settings, onProgress: undefined, onWarning() {} })) {
    if (batch.length > 0) return isKeyed(batch[0]) ? Object.keys(batch[0]) : null;
  }
  return null;
}

/** Encodes each partition as if it followed a first record with `keys`, so that all must agree with that one. */
function following(keys: readonly string[] | null, encoder: Encoder<unknown[]>): Encoder<unknown[]>['encode'] {
  async function* afterFirst(batches: Batches<unknown[]>): Batches<unknown[]> {
    yield [keys ? Object.fromEntries(keys.map((key) => [key, null])) : []];
    yield* batches;
  }
  return async function* (batches, task) {
    let isFirst = true;
    for await (const chunk of encoder.encode(afterFirst(batches), task)) {
      if (!isFirst) yield chunk;
      isFirst = false;
    }
  };
}

/** The bytes of some records, and the header that goes before them. */
export async function recordOutput(
  records: Plan<unknown[]>,
  { format, options }: Output,
  firstKeys?: FirstKeys,
): Promise<{ plan: Plan<Uint8Array>; header: Uint8Array }> {
  const encoder = await recordEncoder(format, options);
  if (firstKeys === undefined) {
    return { plan: pipe(encoder.splittable ? records : gather(records), encoder.encode), header: encoder.header };
  }
  const { header } = await recordEncoder(format, { ...options, columns: firstKeys ?? undefined });
  return { plan: pipe(records, following(firstKeys, encoder)), header };
}

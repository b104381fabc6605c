// For formats that are made as JS strings.

import type { Batches } from '../../base/batches.js';
import type { Reservation } from '../../execution/budget.js';
import { withFixedReservation } from '../../execution/task.js';
import type { Encoder } from '../encoder.js';

const utf8 = new TextEncoder();
export const bytesOf = (text: string): Uint8Array => utf8.encode(text);

export async function* mapBatches<A, B>(batches: Batches<A>, convert: (batch: A) => B): AsyncGenerator<B> {
  for await (const batch of batches) yield convert(batch);
}

/** Lines are joined into strings of about this length, which V8 can still keep in its young generation. */
const JOINED_LENGTH = 48 * 1024;

/** The lines of each batch, joined into strings of moderate length. None waits for a later batch. */
export async function* joinedLines<B extends { readonly length: number }>(
  batches: Batches<B>,
  line: (batch: B, row: number) => string,
): AsyncGenerator<string> {
  for await (const batch of batches) {
    let text = '';
    for (let row = 0; row < batch.length; row++) {
      text += line(batch, row);
      if (text.length < JOINED_LENGTH && row + 1 < batch.length) continue;
      yield text;
      text = '';
    }
  }
}

export function textEncoder<B>(
  header: string,
  splittable: boolean,
  encode: (batches: Batches<B>, reservation: Reservation) => Batches<string>,
): Encoder<B> {
  return {
    header: bytesOf(header),
    splittable,
    encode: (batches, task) =>
      withFixedReservation(task, 'text writer', async function* (reservation) {
        for await (const text of encode(batches, reservation)) {
          reservation.ensure(3 * text.length);
          yield bytesOf(text);
        }
      }),
  };
}

export function lineEncoder(line: (record: unknown) => string): Encoder<unknown[]> {
  return textEncoder('', true, (batches) => joinedLines(batches, (batch, row) => line(batch[row])));
}

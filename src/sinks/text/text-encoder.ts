// For formats that are made as JS strings.
import type { Batches } from '../../base/batches.js';
import type { Encoder } from '../encoder.js';

const utf8 = new TextEncoder();
export const bytesOf = (text: string): Uint8Array => utf8.encode(text);

export async function* mapBatches<A, B>(batches: Batches<A>, convert: (batch: A) => B): AsyncGenerator<B> {
  for await (const batch of batches) yield convert(batch);
}

export function textEncoder<B>(
  header: string,
  splittable: boolean,
  encode: (batches: Batches<B>) => Batches<string>,
): Encoder<B> {
  return { header: bytesOf(header), splittable, encode: (batches) => mapBatches(encode(batches), bytesOf) };
}

export function lineEncoder(line: (record: unknown) => string): Encoder<unknown[]> {
  return textEncoder('', true, (batches) => mapBatches(batches, (batch) => batch.map(line).join('')));
}

// Other libraries' streams as operators.
import type { Duplex } from 'node:stream';
import type { ReadableWritablePair } from 'node:stream/web';
import { type Batches, settledWithin } from '../../base/batches.js';
import { SpillwayError } from '../../base/errors.js';
import { GRACE_MS } from '../../base/inbox.js';
import type { Operator, Task } from '../../execution/task.js';
import { batchesOf } from '../iterables.js';

export function assertStreamable(record: unknown, operator: string): void {
  if (record !== null && record !== undefined) return;
  const fix = 'filter it out or wrap it (between our own operators, in compose or a Dataset, it is an ordinary value)';
  throw new SpillwayError('NULL_RECORD', `${operator}: a Node stream cannot carry ${record} as a record; ${fix}`);
}

export function throughDuplex<I, O>(open: () => Duplex | Promise<Duplex>): Operator<I[], O[]> {
  return async function* (input, task) {
    const duplex = await open();
    const feeding = feedDuplex(input, duplex).catch((error: Error) => duplex.destroy(error));
    yield* outputOf<O>(duplex, feeding, task);
  };
}

export function throughWebStreams<I, O>(open: () => ReadableWritablePair<O, I>): Operator<I[], O[]> {
  return async function* (input, task) {
    const { readable, writable } = open();
    const writer = writable.getWriter();
    async function feed(): Promise<void> {
      try {
        for await (const batch of input) for (const record of batch) await writer.write(record);
        await writer.close();
      } catch (error) {
        await writer.abort(error).catch(() => {});
      }
    }
    yield* outputOf<O>(readable, feed(), task);
  };
}

async function* outputOf<O>(output: AsyncIterable<O>, feeding: Promise<unknown>, task: Task): Batches<O[]> {
  try {
    yield* batchesOf(output, task);
  } finally {
    await settledWithin(feeding, GRACE_MS);
  }
}

async function feedDuplex(input: Batches<unknown[]>, duplex: Duplex): Promise<void> {
  for await (const batch of input) {
    for (const record of batch) {
      assertStreamable(record, 'through');
      if (!duplex.write(record) && !duplex.destroyed) await drained(duplex);
      if (duplex.destroyed) return;
    }
  }
  duplex.end();
}

function drained(duplex: Duplex): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      duplex.off('drain', done).off('close', done);
      resolve();
    };
    duplex.on('drain', done).on('close', done);
  });
}

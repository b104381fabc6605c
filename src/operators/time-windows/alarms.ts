import type { Batches } from '../../base/batches.js';

export const ALARM = Symbol('alarm');
const MAX_TIMER_MS = 2 ** 31 - 1;

/** The input's batches, and ALARM whenever the clock has reached `due()`, even while the input is idle. */
export async function* withAlarms<B>(input: Batches<B>, due: () => number): AsyncGenerator<B | typeof ALARM, void> {
  const iterator = input[Symbol.asyncIterator]();
  let next: Promise<IteratorResult<B>> | undefined;
  let isWaiting = false;
  let timer: NodeJS.Timeout | undefined;
  let wake = (): void => {};
  const onSettled = (): void => {
    isWaiting = false;
    wake();
  };
  try {
    for (;;) {
      if (Date.now() >= due()) yield ALARM;
      if (!next) {
        isWaiting = true;
        next = iterator.next();
        next.then(onSettled, onSettled);
      }
      if (isWaiting) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          if (due() < Infinity) timer = setTimeout(resolve, Math.max(1, Math.min(MAX_TIMER_MS, due() - Date.now())));
        });
        clearTimeout(timer);
      }
      if (isWaiting) continue;
      const step = await next;
      next = undefined;
      if (step.done) return;
      yield step.value;
    }
  } finally {
    const closed = iterator.return?.();
    // An idle input ends only with its job, and the job may be waiting for this.
    if (isWaiting) closed?.catch(() => {});
    else await closed;
  }
}

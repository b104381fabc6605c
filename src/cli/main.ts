import { createRequire } from 'node:module';
import type { Action } from './call.js';
import type { Verb } from './declarations.js';
import { messageLine, reportFailure } from './failure.js';
import { parseCommandLine } from './parse.js';

let isOutputClosed = false;
let isSettled = false;

/** Help and a wrong call need none of the engine, so it is loaded late. */
async function actionOf({ name }: Verb): Promise<Action> {
  if (name === 'help') return (await import('./help.js')).help;
  if (name === 'completion') return (await import('./completion.js')).completion;
  return (await import('./verbs/index.js')).JOB_ACTIONS[name];
}

async function main(words: readonly string[]): Promise<void> {
  const parsed = parseCommandLine(words);
  if (parsed === 'version') {
    process.stdout.write(`${createRequire(import.meta.url)('spillway/package.json').version}\n`);
    return;
  }
  const action = await actionOf(parsed.verb);
  await action(parsed.call);
}

/** The process ends by itself, once its output has drained: `process.exit` would cut that short. */
function settle(exitCode?: number): void {
  isSettled = true;
  if (exitCode) process.exitCode = exitCode;
}

function fail(error: unknown): void {
  const isClosedPipe = isOutputClosed && (error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
  settle(isClosedPipe ? 0 : reportFailure(error));
}

// A failed write reaches its writer through the callback. Unheard, the event would end the process with a trace.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  isOutputClosed ||= error.code === 'EPIPE';
});

// A job module may throw from a stray callback, or wait for ever.
process.on('uncaughtException', (error) => {
  fail(error);
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
});
process.once('beforeExit', () => {
  if (isSettled) return;
  process.stderr.write(messageLine('The job waits for a promise that nothing is left to settle'));
  settle(1);
});

main(process.argv.slice(2)).then(() => settle(), fail);

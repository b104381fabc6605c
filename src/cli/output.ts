// Where a result goes and in what form, from the flags.

import { badArgument } from '../base/errors.js';
import type { Settings } from '../execution/settings.js';
import type { Recipe } from '../runtime/messages.js';
import type { Plan } from '../runtime/plan.js';
import { columnEncoder } from '../sinks/encoders.js';
import { formatOf, type WriteFormat, type WriteOptions } from '../sinks/options.js';
import { STRING } from '../types/data-type.js';
import type { Invocation } from './call.js';
import { isOurs } from './failure.js';
import { COLUMNS_FLAG, WRITE_FLAGS } from './flags.js';

export interface Target {
  /** A path, or '-' for standard output. */
  readonly destination: string;
  readonly format: WriteFormat;
  readonly options: WriteOptions;
}

/** What a verb runs, to get the bytes of its output. */
export interface Result {
  readonly plan: Plan<Uint8Array>;
  /** Absent if the plan cannot be built again elsewhere. */
  readonly recipe?: Recipe;
  /** Written once, before the plan's bytes. */
  readonly header: Uint8Array;
  readonly settings: Settings;
}

export const isTerminal = (destination: string): boolean => destination === '-' && process.stdout.isTTY === true;

/** The writers name an option by the flag that the readers use for it. */
function withOutputFlag(message: string): string {
  return message.replace(/^(\w+) \(--[\w-]+\)/, (named, option) => {
    const flag = WRITE_FLAGS.find((candidate) => candidate.option === option);
    return flag ? `--${flag.name}` : named;
  });
}

function formatFor(call: Invocation, destination: string, options: WriteOptions): WriteFormat {
  if (options.format !== 'table') call.forbidWith('chart', ['to']);
  const asksForCsv = ['out-delimiter', 'quote-all', 'line-sep'].some((flag) => call.has(flag));
  if (call.has('chart') || (isTerminal(destination) && !options.format && !asksForCsv)) return 'table';
  return formatOf(destination, options);
}

/** Refuses a wrong call before any input is read. */
export async function targetOf(call: Invocation): Promise<Target> {
  const destination = call.text('output') ?? '-';
  if (destination === '') throw badArgument('--output needs a path, or - for standard output');
  const options = call.options([...WRITE_FLAGS, COLUMNS_FLAG]);
  try {
    const format = formatFor(call, destination, options);
    await columnEncoder([{ name: 'a', type: STRING, nullable: true }], format, { ...options, columns: undefined });
    if (isTerminal(destination) && (format === 'parquet' || options.gzip)) {
      throw badArgument('This output is not text. Send it to a file with -o, or to a pipe');
    }
    return { destination, format, options: destination === '-' ? options : { color: false, ...options } };
  } catch (error) {
    if (isOurs(error)) error.message = withOutputFlag(error.message);
    throw error;
  }
}

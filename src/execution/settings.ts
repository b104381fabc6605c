import { availableParallelism } from 'node:os';
import { preview, SpillwayError } from '../base/errors.js';
import { parseSize, type Size } from '../base/sizes.js';
import type { JsForms } from '../types/entry.js';
import type { ValueOptions } from '../types/js-forms.js';
import { jsFormsOf } from '../types/js-forms.js';
import { UTC, zoneNamed } from '../types/time-zones.js';
import { Budget } from './budget.js';
import type { Counters } from './counters.js';

export interface Progress extends Readonly<Counters> {
  /** The size of the input, when it is known. */
  readonly totalBytes: number | undefined;
  readonly elapsedMs: number;
  /** True in a job's last report. */
  readonly done: boolean;
}

/** What any job accepts, be it a Spillway's or a lone Transform's. */
export interface JobOptions {
  /** The memory budget, from 64KB up. Default: 256MB. */
  memory?: Size;
  /** Where spill files go. Default: the system's temporary folder, or /var/tmp where that is in memory. */
  tmpDir?: string;
  /** The most that spill files may hold at one time. Default: no cap. */
  maxSpill?: Size;
  signal?: AbortSignal;
  /** Called about ten times a second while a job runs, and once when it ends. */
  onProgress?: (progress: Progress) => void;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

export interface SpillwayOptions extends JobOptions, ValueOptions {
  /** The most threads that a job may use. Default: one per core. */
  threads?: number;
  /** The zone in which DataFrames and SQL read and show timestamps, by its IANA name. Default: UTC. */
  timeZone?: string;
}

/** Options, checked and with their defaults filled in. */
export interface Settings {
  readonly memory: number;
  readonly tmpDir?: string;
  readonly maxSpill: number;
  readonly threads: number;
  /** Absent for UTC. */
  readonly timeZone?: string;
  readonly forms?: JsForms;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning: (message: string) => void;
  /** What outlives the job and counts against its budget: the caches of its Spillway. */
  readonly retained?: Budget;
}

const MIN_MEMORY = 64 * 1024;

export function parseMemory(memory: Size): number {
  const bytes = parseSize(memory, 'memory');
  if (bytes < MIN_MEMORY) {
    throw new SpillwayError('INVALID_ARGUMENT', `memory must be at least 64KB, not ${preview(memory)}`);
  }
  return bytes;
}

export function resolveSettings(options: SpillwayOptions = {}): Settings {
  const { threads = availableParallelism() } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new SpillwayError('INVALID_ARGUMENT', `threads must be a whole number from 1 up, not ${preview(threads)}`);
  }
  return {
    memory: parseMemory(options.memory ?? '256MB'),
    tmpDir: options.tmpDir,
    maxSpill: options.maxSpill === undefined ? Infinity : parseSize(options.maxSpill, 'maxSpill'),
    threads,
    timeZone: zoneNamed(options.timeZone) === UTC ? undefined : options.timeZone,
    forms: jsFormsOf(options, options.onWarning ?? emitWarning),
    signal: options.signal,
    onProgress: options.onProgress,
    onWarning: options.onWarning ?? emitWarning,
    retained: new Budget(0),
  };
}

export function emitWarning(message: string): void {
  process.emitWarning(message, 'SpillwayWarning');
}

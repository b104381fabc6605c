// What every verb with a job starts from.

import { isatty } from 'node:tty';
import type { DataFrame } from '../api/dataframe/dataframe.js';
import { prepareJob, prepareOutput, runJob } from '../api/dataframe/jobs.js';
import type { FrameReadOptions } from '../api/dataframe/reader.js';
import { PresetSpillway } from '../api/jobs/preset-spillway.js';
import type { Spillway } from '../api/spillway.js';
import type { VerbInput } from '../api/verbs/input.js';
import { openVerbInput } from '../api/verbs/input.js';
import { badArgument } from '../base/errors.js';
import { watchGarbage } from '../execution/garbage.js';
import type { Encoder } from '../sinks/encoder.js';
import type { WriteOptions } from '../sinks/options.js';
import type { Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import type { Action, Invocation } from './call.js';
import { deliver, type Outlet, send } from './deliver.js';
import { JOB_FLAGS, READ_FLAGS, TYPE_FLAGS } from './flags.js';
import { Monitor } from './monitor.js';
import { type Target, targetOf } from './output.js';

export type EncoderMaker = (fields: readonly Field[], options: WriteOptions) => Promise<Encoder<ColumnBatch>>;

export class Workspace implements Outlet {
  readonly sw: Spillway;
  readonly readOptions: FrameReadOptions;

  constructor(
    readonly call: Invocation,
    readonly target: Target,
    readonly monitor: Monitor,
  ) {
    this.readOptions = call.options([...READ_FLAGS, ...TYPE_FLAGS]);
    this.sw = new PresetSpillway({ ...call.options(JOB_FLAGS), ...monitor.jobOptions }, this.readOptions);
    watchGarbage(this.sw.settings.memory);
    // A cache would hold a plan to this machine.
    if (call.has('master')) this.sw.allowsCaching = false;
  }

  /** The files as one table; with none, standard input. */
  read(files: readonly string[]): DataFrame {
    return this.sw.read.load(this.pathsOf(files));
  }

  /** As `read`, with the table's sample taken at once. */
  open(files: readonly string[]): Promise<VerbInput> {
    return openVerbInput(this.sw, this.pathsOf(files), this.readOptions);
  }

  /** `defaults` are write options that a flag may override. */
  async write(frame: DataFrame, defaults?: WriteOptions): Promise<void> {
    const { format, options } = this.target;
    const job = await prepareOutput(frame, { format, options: { ...defaults, ...options } });
    await deliver(job, this).finally(job.close);
  }

  /** Writes through an encoder of the command line's own, which sees all rows in order. */
  async draw(frame: DataFrame, encoderFor: EncoderMaker): Promise<void> {
    const job = await prepareJob(frame);
    const { header, encode } = await encoderFor(job.fields, this.target.options);
    await send(header, encode(runJob(job), this.monitor.task), this);
  }

  private pathsOf(files: readonly string[]): readonly string[] {
    if (files.length > 0) return files;
    if (isatty(0)) this.monitor.warn('No file was named, so this reads what you type, until Ctrl-D');
    return ['-'];
  }
}

/** Makes a verb's action of its work. */
export function action(work: (space: Workspace) => Promise<void>): Action {
  return async (call) => {
    call.forbidWith('master', ['window', 'every', 'chart', 'rejects']);
    if (call.has('conf') && !call.has('master'))
      throw badArgument('--conf is a setting for Spark, so it needs --master');
    const target = await targetOf(call);
    const monitor = new Monitor(call);
    const space = new Workspace(call, target, monitor);
    try {
      await work(space);
      monitor.finish();
    } catch (error) {
      monitor.abandon();
      throw error;
    }
  };
}

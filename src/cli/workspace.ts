// What every verb with a job starts from.
import { isatty } from 'node:tty';
import { DataFrame } from '../api/dataframe/dataframe.js';
import { type FrameReadOptions, fileRelation } from '../api/dataframe/reader.js';
import { PresetSpillway } from '../api/jobs/preset-spillway.js';
import type { Spillway } from '../api/spillway.js';
import type { Relation } from '../query/ast/syntax.js';
import type { Plan } from '../runtime/plan.js';
import { run } from '../runtime/run.js';
import type { Encoder } from '../sinks/encoder.js';
import type { WriteOptions } from '../sinks/options.js';
import type { Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import { type Call, wrongCall } from './call.js';
import type { Action } from './declarations.js';
import { deliver, type Outlet, send } from './deliver.js';
import { JOB_FLAGS, READ_FLAGS, TYPE_FLAGS } from './flags.js';
import { Monitor } from './monitor.js';
import { type Target, targetOf } from './output.js';

export type EncoderMaker = (fields: readonly Field[], options: WriteOptions) => Promise<Encoder<ColumnBatch>>;

export class Workspace implements Outlet {
  readonly sw: Spillway;
  readonly read: FrameReadOptions;

  constructor(
    readonly call: Call,
    readonly target: Target,
    readonly monitor: Monitor,
  ) {
    this.read = call.options([...READ_FLAGS, ...TYPE_FLAGS]);
    this.sw = new PresetSpillway({ ...call.options(JOB_FLAGS), ...monitor.jobOptions }, this.read);
    // A cache would hold a plan to this machine.
    if (call.has('master')) this.sw.cacheRoom = undefined;
  }

  /** The files as one table; with none, standard input. */
  input(files: readonly string[]): Relation {
    if (files.length === 0 && isatty(0))
      this.monitor.warn('No file was named, so this reads what you type, until Ctrl-D');
    return fileRelation(files.length > 0 ? files : '-', this.read);
  }

  frame(relation: Relation): DataFrame {
    return new DataFrame(this.sw, relation);
  }

  /** `defaults` are write options that a flag may override. */
  async write(relation: Relation, defaults?: WriteOptions): Promise<void> {
    const { format, options } = this.target;
    const job = await this.frame(relation).physical({ format, options: { ...defaults, ...options } });
    const result = { ...job, plan: job.plan as Plan<Uint8Array>, settings: this.sw.settings };
    await deliver(result, this).finally(job.close);
  }

  /** The values of a result of one row. */
  async onlyRow(relation: Relation): Promise<unknown[]> {
    if (!this.call.has('master')) return (await this.frame(relation).collect({ arrays: true }))[0];
    const job = await this.frame(relation).physical({ format: 'jsonl', options: {} });
    const result = { ...job, plan: job.plan as Plan<Uint8Array>, settings: this.sw.settings };
    const [{ runOnCluster }, { json }] = await Promise.all([import('./cluster.js'), import('node:stream/consumers')]);
    return Object.values((await json(runOnCluster(result, this.call)).finally(job.close)) as object);
  }

  /** Writes through an encoder of the command line's own, which sees all rows in order. */
  async draw(relation: Relation, encoderFor: EncoderMaker): Promise<void> {
    const job = await this.frame(relation).physical();
    const { header, encode } = await encoderFor(job.fields, this.target.options);
    const batches = run(job.plan as Plan<ColumnBatch>, this.sw.settings, job.recipe);
    await send(header, encode(batches, this.monitor.task), this).finally(job.close);
  }
}

/** Makes a verb's action of its work. */
export function action(work: (space: Workspace) => Promise<void>): Action {
  return async (call) => {
    call.forbidWith('master', ['window', 'every', 'chart', 'rejects']);
    if (call.has('conf') && !call.has('master')) throw wrongCall('--conf is a setting for Spark, so it needs --master');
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

// The branch of delivery that --master takes.

import { fileURLToPath } from 'node:url';
import type { ModuleRecipe } from '../api/jobs/job-module.js';
import type { Batches } from '../base/batches.js';
import { badArgument, preview, SpillwayError } from '../base/errors.js';
import { type ClusterJob, runOnSpark } from '../runtime/spark/run.js';
import type { Invocation } from './call.js';
import type { Result, Target } from './output.js';

const EXTENSIONS: Partial<Record<Target['format'], string>> = { 'excel-csv': 'csv', markdown: 'md', table: 'txt' };

function confOf(call: Invocation): Record<string, string> {
  return Object.fromEntries(
    call.texts('conf').map((given) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(given) ?? [];
      if (!name) throw badArgument(`--conf takes NAME=VALUE, such as spark.executor.cores=4, not ${preview(given)}`);
      return [name, value];
    }),
  );
}

export function partFilesOf({ destination, format, options }: Target): ClusterJob['files'] {
  const gzip = options.gzip ?? /\.gz$/i.test(destination);
  return { folder: destination, gzip, extension: `.${EXTENSIONS[format] ?? format}${gzip ? '.gz' : ''}` };
}

/** Yields the result's bytes but for its header, or nothing if they go to part `files`. */
export function runOnCluster(
  { plan, recipe, header, settings }: Result,
  call: Invocation,
  files?: ClusterJob['files'],
): Batches<Uint8Array> {
  if (!recipe) {
    const fix = 'put the input on a path that all executors see';
    throw new SpillwayError('UNSUPPORTED', `--master cannot run a query on standard input or another stream; ${fix}`);
  }
  const modulePath = recipe.kind === 'module' ? fileURLToPath((recipe as ModuleRecipe).url) : undefined;
  const cluster = { master: call.text('master') ?? '', conf: confOf(call), tmpDir: call.text('tmp-dir') };
  return runOnSpark({ ...cluster, plan, recipe, header, modulePath, files }, settings);
}

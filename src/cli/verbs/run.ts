import { realpath } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { DataFrame } from '../../api/dataframe/dataframe.js';
import { prepareOutput } from '../../api/dataframe/jobs.js';
import { Dataset } from '../../api/dataset/dataset.js';
import { mergedSettings } from '../../api/dataset/options.js';
import { callModule, type ModuleRecipe } from '../../api/jobs/job-module.js';
import { firstKeysOf, recordOutput } from '../../api/jobs/record-output.js';
import { badArgument } from '../../base/errors.js';
import type { Settings } from '../../execution/settings.js';
import { hasReadStandardInput } from '../../storage/byte-source.js';
import { readError } from '../../storage/inputs.js';
import { plainText } from '../../types/json-text.js';
import { deliver, send } from '../deliver.js';
import { escapeLines } from '../failure.js';
import { isTerminal } from '../output.js';
import { action, type Workspace } from '../workspace.js';

async function recipeOf({ call, readOptions: read, target, sw }: Workspace): Promise<ModuleRecipe> {
  const [path, ...args] = call.operands;
  const file = await realpath(path).catch((error: unknown) => Promise.reject(readError(path, error)));
  const { memory, tmpDir, maxSpill, timeZone } = sw.settings;
  const job = { memory, tmpDir, timeZone, maxSpill: maxSpill === Infinity ? undefined : maxSpill };
  const output = { format: target.format, options: target.options };
  return { kind: 'module', url: pathToFileURL(file).href, args, read, output, seed: sw.seed, job };
}

/** A module that has read a stream could not be called again to the same effect. */
function settingsOf({ sw, monitor }: Workspace): Settings {
  return monitor.hasReadStream ? { ...sw.settings, threads: 1 } : sw.settings;
}

async function writeDataset(space: Workspace, dataset: Dataset<unknown>, given: ModuleRecipe): Promise<void> {
  const settings = mergedSettings(settingsOf(space), dataset.lineage.extras);
  const recipe = { ...given, firstKeys: await firstKeysOf(await dataset.lineage.plan(), given.output, settings) };
  await deliver(
    { ...(await recordOutput(await dataset.lineage.plan(), recipe.output, recipe.firstKeys)), recipe, settings },
    space,
  );
}

/** A query that is plain data travels as such; one that holds functions is built again from the module. */
async function writeFrame(space: Workspace, frame: DataFrame, recipe: ModuleRecipe): Promise<void> {
  const job = await prepareOutput(frame, recipe.output);
  await deliver({ ...job, recipe: job.recipe ?? recipe, settings: settingsOf(space) }, space).finally(job.close);
}

/** Text as it is, and anything nested as JSON. A list is taken for records if a format is asked for. */
async function writeValue(space: Workspace, value: unknown, recipe: ModuleRecipe): Promise<void> {
  const isList = Array.isArray(value) || value instanceof Map || value instanceof Set;
  if (space.call.has('to') || (isList && space.call.has('output'))) {
    const records = await space.sw.parallelize<unknown>(isList ? value : [value]).lineage.plan();
    return deliver({ ...(await recordOutput(records, recipe.output)), settings: space.sw.settings }, space);
  }
  const text = plainText(value) ?? '';
  const chunks = async function* (): AsyncGenerator<Uint8Array> {
    yield Buffer.from(`${isTerminal(space.target.destination) ? escapeLines(text) : text}\n`);
  };
  return send(new Uint8Array(0), chunks(), space);
}

/** Tasks call the module again, and so repeat whatever it did to build its result. */
function checkForCluster({ monitor }: Workspace, result: unknown): void {
  if (!(result instanceof Dataset || result instanceof DataFrame)) {
    throw badArgument(
      'With --master, the module must return a Dataset or DataFrame: actions run on this machine alone',
    );
  }
  if (hasReadStandardInput()) {
    throw badArgument('With --master, a module cannot read standard input; put it on a path that all executors see');
  }
  if (monitor.hasRunJob) {
    monitor.warn('An action inside the module ran on this machine, and runs again in each task that calls the module');
  }
}

export const runVerb = action(async (space) => {
  const recipe = await recipeOf(space);
  const result = await callModule(space.sw, recipe);
  if (space.call.has('master')) checkForCluster(space, result);
  if (result instanceof Dataset) await writeDataset(space, result, recipe);
  else if (result instanceof DataFrame) await writeFrame(space, result, recipe);
  else if (result !== undefined && result !== null) await writeValue(space, result, recipe);
});

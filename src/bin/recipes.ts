// Builds a job's plan again, on a worker thread or on a cluster.
import type { JobModule, ModuleRecipe } from '../api/jobs/job-module.js';
import type { FrameRecipe } from '../query/planner/recipe.js';
import type { Recipe } from '../runtime/messages.js';
import type { Plan } from '../runtime/plan.js';

/** What a module prints while it builds its job, it has already printed where the job was started. */
async function silently<T>(work: () => Promise<T>): Promise<T> {
  const streams = [process.stdout, process.stderr];
  for (const stream of streams) stream.write = () => true;
  try {
    return await work();
  } finally {
    for (const stream of streams) Reflect.deleteProperty(stream, 'write');
  }
}

/** `loadModule` gives a job module that has been bundled. */
export async function planOf(recipe: Recipe, loadModule?: () => Promise<JobModule>): Promise<Plan> {
  if (recipe.kind === 'frame')
    return (await import('../query/planner/recipe.js')).planFromRecipe(recipe as FrameRecipe);
  const { planFromModule } = await import('../api/jobs/job-module.js');
  return silently(async () => planFromModule(recipe as ModuleRecipe, await loadModule?.()));
}

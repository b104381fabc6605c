// The entry of the bundle that Spark's executors run.
import type { JobModule } from '../api/jobs/job-module.js';
import { serveClusterTask } from '../runtime/spark/task.js';
import { planOf } from './recipes.js';

export function serve(setupUrl: URL, loadModule?: () => Promise<JobModule>): Promise<void> {
  return serveClusterTask(setupUrl, (recipe) => planOf(recipe, loadModule));
}

import type { Settings } from '../../execution/settings.js';
import { valuePages } from '../../operators/records/value-pages.js';
import { PlanCache } from '../../runtime/cache.js';
import type { Plan } from '../../runtime/plan.js';
import type { StorageOptions } from './options.js';
import { capOf } from './options.js';

export interface CacheRoom {
  bytes: number;
}

export class Cache<T> extends PlanCache<T[]> {
  constructor(build: () => Promise<Plan<T[]>>, settings: Settings, _: CacheRoom, options: StorageOptions<T>) {
    super(build, settings, valuePages('cache', options.codec), capOf(options));
  }
}

// The verbs that run jobs are loaded together. Each lazy import cuts the bundle into more files, and those cost more
// at start-up than the code that they would save.
import type { Action } from '../call.js';
import { describeVerb, schemaVerb } from './describe.js';
import { aggVerb, countVerb, pivotVerb } from './groups.js';
import { joinVerb } from './join.js';
import { catVerb, distinctVerb, filterVerb, headVerb, selectVerb, sortVerb } from './rows.js';
import { runVerb } from './run.js';
import { sqlVerb } from './sql.js';

export const JOB_ACTIONS: Readonly<Record<string, Action>> = {
  cat: catVerb,
  head: headVerb,
  select: selectVerb,
  filter: filterVerb,
  count: countVerb,
  agg: aggVerb,
  pivot: pivotVerb,
  sort: sortVerb,
  distinct: distinctVerb,
  join: joinVerb,
  describe: describeVerb,
  schema: schemaVerb,
  sql: sqlVerb,
  run: runVerb,
};

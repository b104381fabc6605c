import type { FunctionTable } from './define.js';
import { TIME_FIELDS } from './times/fields.js';
import { INTERVAL_FUNCTIONS } from './times/interval-functions.js';
import { TIME_MAKERS } from './times/making.js';
import { PATTERN_FUNCTIONS } from './times/pattern-functions.js';
import { TIME_SHIFTS } from './times/shifts.js';
import { ZONE_SHIFTS } from './times/zone-shifts.js';

export const DATES: FunctionTable = {
  ...TIME_FIELDS,
  ...TIME_SHIFTS,
  ...TIME_MAKERS,
  ...ZONE_SHIFTS,
  ...PATTERN_FUNCTIONS,
  ...INTERVAL_FUNCTIONS,
};

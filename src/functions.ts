// Spark's column functions. Where one takes a column, a string is a column's name. `expr` reaches the rest of SQL's.
export * from './api/functions/aggregates.js';
export * from './api/functions/columns.js';
export * from './api/functions/dates.js';
export * from './api/functions/math.js';
export * from './api/functions/nested.js';
export * from './api/functions/nulls.js';
export * from './api/functions/statistics.js';
export * from './api/functions/strings.js';
export * from './api/functions/times.js';
export { udaf, udf } from './api/functions/user.js';

import { rule } from '../base/option-rules.js';
import { compilePattern } from './date-patterns.js';

/** The rule for an option that takes a pattern for dates or times. */
export const PATTERN = rule(
  'a pattern such as dd/MM/yyyy',
  (value) => typeof value === 'string' && !!compilePattern(value),
);

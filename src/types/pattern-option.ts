// The rules for options about dates and times.
import { rule } from '../base/option-rules.js';
import { checkReadable, compilePattern } from './date-patterns.js';
import { zoneNamed } from './time-zones.js';

/** `check` throws an error that says more than the rule can. */
const checkedText = (expected: string, check: (text: string) => unknown): ReturnType<typeof rule> =>
  rule(expected, (value) => {
    if (typeof value === 'string') check(value);
    return typeof value === 'string';
  });

export const PATTERN = checkedText('a pattern such as dd/MM/yyyy', compilePattern);
export const READING_PATTERN = checkedText('a pattern such as dd/MM/yyyy', checkReadable);
export const TIME_ZONE = checkedText('a time zone such as Europe/Paris', zoneNamed);

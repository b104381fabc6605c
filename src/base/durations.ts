import { preview, SpillwayError } from './errors.js';

/** Milliseconds, or text such as '10s', '1.5h', '1m30s' or '10 minutes'. */
export type Duration = number | string;

const UNITS: readonly [names: RegExp, ms: number][] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|weeks?)$/, 604_800_000],
];

/** Whole milliseconds, from `least` up. Text needs its unit, since a bare '10' would as likely mean seconds. */
export function parseDuration(duration: Duration, option: string, least: number = 1): number {
  const ms = typeof duration === 'string' ? fromText(duration.trim()) : duration;
  if (Number.isSafeInteger(ms) && ms >= least) return ms;
  const takes = `a duration of whole milliseconds from ${least} up, such as 500ms, 10s, 5m, 2h or 1d`;
  throw new SpillwayError('INVALID_ARGUMENT', `${option} must be ${takes}, not ${preview(duration)}`);
}

function fromText(text: string): number {
  if (text === '0') return 0;
  // A lone M is a month to some and a minute to others.
  const parts = /\d\s*M\b/.test(text) ? [] : [...text.toLowerCase().matchAll(/(\d+(?:\.\d+)?)\s*([a-z]+)\s*/gy)];
  if (text === '' || parts.map(([part]) => part).join('').length !== text.length) return Number.NaN;
  let ms = 0;
  for (const [, amount, unit] of parts) ms += Number(amount) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? NaN);
  // 1.1 × 1000 is not quite 1100.
  return Number(ms.toFixed(6));
}

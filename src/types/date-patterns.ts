// Spark's datetime patterns, such as `dd.MM.yyyy HH:mm`.
import { badArgument, preview, type SpillwayError } from '../base/errors.js';
import { civilFromDays, dayOf, daysFromCivil, MS_PER_DAY } from './calendar.js';
import {
  CLOCK_FIELDS,
  type ClockFace,
  type ClockField,
  PATTERN_LETTERS,
  type PatternToken,
} from './pattern-letters.js';
import type { TimeReading } from './time-text.js';
import { type TimeZone, UTC } from './time-zones.js';

export interface DatePattern {
  /** Undefined if the text does not fit, is no real time, or has fields that contradict one another. */
  read(text: string): TimeReading | undefined;
  /** An instant, given as milliseconds since 1970 and the nanoseconds after them, as the clocks of `zone` show it. */
  format(ms: number, nanos?: number, zone?: TimeZone): string;
  /** Why its fields will conflict in most of what it reads, if they will. */
  readonly conflict: string | undefined;
}

const MISTAKES: Readonly<Record<string, string>> = {
  Y: 'the year is yyyy',
  u: 'the year is yyyy, and the day of the week is E',
  w: 'weekofyear gives the week',
  A: 'AM or PM is a',
  T: "write a plain T as 'T'",
};

function badPattern(pattern: string, problem: string): SpillwayError {
  return badArgument(`Bad date pattern ${preview(pattern)}: ${problem}`);
}

function letterToken(pattern: string, run: string, hasEra: boolean): PatternToken {
  const letter = PATTERN_LETTERS[run[0]];
  if (!letter)
    throw badPattern(pattern, `${run} means nothing here; ${MISTAKES[run[0]] ?? 'put plain text in single quotes'}`);
  const token = letter(run.length, hasEra);
  if (token) return token;
  const forms = [1, 2, 3, 4, 5, 6, 7, 8, 9].filter((width) => letter(width, hasEra)).map((n) => run[0].repeat(n));
  throw badPattern(pattern, `${run} means nothing here; use ${forms.join(', ').replace(/, (?!.*,)/, ' or ')}`);
}

/** The tokens, and a regular expression with a group for each. */
function tokenize(pattern: string): [PatternToken[], RegExp] {
  const pieces = [...pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[\s\S]/g)];
  const hasEra = pieces.some(([, letter]) => letter === 'G');
  const tokens: PatternToken[] = [];
  let [source, depth] = ['', 0];
  for (const [piece, letter, quoted] of pieces) {
    if (piece === "'") throw badPattern(pattern, 'a quote is not closed');
    if (piece === '[' || piece === ']') {
      depth += piece === '[' ? 1 : -1;
      if (depth < 0) throw badPattern(pattern, 'its square brackets do not pair up');
      source += piece === '[' ? '(?:' : ')?';
      continue;
    }
    const text = quoted === undefined ? piece : quoted.replaceAll("''", "'") || "'";
    const token: PatternToken = letter
      ? letterToken(pattern, piece, hasEra)
      : { kind: 'text', text, source: text.replace(/[^\w\s]/g, '\\$&') };
    tokens.push(token);
    source += `(${token.source})`;
  }
  return [tokens, new RegExp(`^${source}${')?'.repeat(depth)}$`, 'i')];
}

/** The usual slips, which are of case. Optional sections may be alternatives, so they are not judged. */
function conflictIn(pattern: string): string | undefined {
  const runs = pattern.replace(/'[^']*'/g, ' ').replace(/\[.*/s, '');
  const count = (letters: string): number => runs.match(new RegExp(`([${letters}])\\1*`, 'g'))?.length ?? 0;
  if (count('D') && count('ML') && !count('d'))
    return 'DD is the day of the year, which conflicts with the month. The day of the month is dd';
  if (count('M') > 1 && count('HhKk') && !count('m'))
    return 'MM is the month, so its two uses conflict. Minutes are mm';
  if (count('d') && !count('ML') && count('m') > count('HhKk'))
    return 'mm is minutes, which conflicts with its place in a date. The month is MM';
  return undefined;
}

function faceOf(days: number, seconds: number, nanos: number): ClockFace {
  const { year, month, day } = civilFromDays(days);
  const minutes = Math.floor(seconds / 60);
  return { year, month, day, days, hour: Math.floor(minutes / 60), minute: minutes % 60, second: seconds % 60, nanos };
}

type Fields = Partial<Record<ClockField, number>>;

function daysOfFields({ era = 1, yearOfEra, year = 1970, month = 1, day = 1, dayOfYear, julianDay }: Fields): number {
  if (julianDay !== undefined) return julianDay - 40_587;
  const full = yearOfEra === undefined ? year : era === 1 ? yearOfEra : 1 - yearOfEra;
  return dayOfYear === undefined ? daysFromCivil(full, month, day) : daysFromCivil(full, 1, dayOfYear);
}

function secondsOfFields({ hour, hourTo24, hourTo12, hourTo11, halfDay = 0, minute = 0, second = 0 }: Fields): number {
  const hours = hour ?? hourTo24 ?? ((hourTo12 ?? hourTo11 ?? 0) % 12) + 12 * halfDay;
  return ((hours % 24) * 60 + minute) * 60 + second;
}

function reader(tokens: readonly PatternToken[], expression: RegExp): DatePattern['read'] {
  const shown = tokens.map((token) => (token.kind === 'field' ? CLOCK_FIELDS[token.field] : undefined));
  const values = new Float64Array(tokens.length);
  return (text) => {
    const match = expression.exec(text.trim());
    if (!match) return undefined;
    const fields: Fields = {};
    let zone: TimeZone | undefined;
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i];
      if (token.kind === 'text' || match[i + 1] === undefined) continue;
      if (token.kind === 'field') fields[token.field] = values[i] = token.read(match[i + 1]);
      else {
        const named = token.read(match[i + 1]);
        if (!named) return undefined;
        // An offset tells apart the hours that a zone's clocks show twice.
        if (token.isOffset || !zone) zone = named;
      }
    }
    const seconds = secondsOfFields(fields);
    const face = faceOf(daysOfFields(fields), seconds, fields.nanos ?? 0);
    // A field that is out of range, or that contradicts another, is not what the time would show.
    for (let i = 0; i < tokens.length; i++) {
      const show = shown[i];
      if (show && match[i + 1] !== undefined && show(face) !== values[i]) return undefined;
    }
    return { local: face.days * MS_PER_DAY + seconds * 1000, nanos: face.nanos, zone };
  };
}

function writer(token: PatternToken): (face: ClockFace, zone: TimeZone, instant: number) => string {
  if (token.kind === 'text') return () => token.text;
  if (token.kind === 'zone') return (_, zone, instant) => token.write(zone, instant);
  const show = CLOCK_FIELDS[token.field];
  return (face) => token.write(show(face));
}

export function compilePattern(pattern: string): DatePattern {
  const [tokens, expression] = tokenize(pattern);
  const writers = tokens.map(writer);
  return {
    read: reader(tokens, expression),
    format(ms, nanos = 0, zone = UTC) {
      const local = zone.toLocal(ms);
      const days = dayOf(local);
      const time = local - days * MS_PER_DAY;
      const face = faceOf(days, Math.floor(time / 1000), (time % 1000) * 1e6 + nanos);
      let text = '';
      for (const write of writers) text += write(face, zone, ms);
      return text;
    },
    conflict: conflictIn(pattern),
  };
}

/** For a pattern that a whole file is to be read by. */
export function checkReadable(pattern: string): void {
  const { conflict } = compilePattern(pattern);
  if (conflict) throw badPattern(pattern, conflict);
}

// Time zones. Their rules come from Intl, which is slow to ask and to load, so a fixed offset never asks it and
// every answer is kept. An offset is in milliseconds east of UTC. A local time counts milliseconds as if it were UTC.
import { badArgument, preview } from '../base/errors.js';
import { MS_PER_DAY } from './calendar.js';

export class TimeZone {
  /** `fixed` is the offset of a zone that has only one. */
  constructor(
    readonly id: string,
    readonly fixed: number | undefined,
  ) {}

  offsetAt(_instant: number): number {
    return this.fixed ?? 0;
  }

  toLocal(instant: number): number {
    return instant + this.offsetAt(instant);
  }

  /**
   * As in Java, a time that the clocks skipped moves on by the length of the gap. One that they showed twice is the
   * first, unless the second has the `preferred` offset.
   */
  toInstant(local: number, preferred?: number): number {
    if (this.fixed !== undefined) return local - this.fixed;
    const before = this.offsetAt(local - MS_PER_DAY);
    const after = this.offsetAt(local + MS_PER_DAY);
    if (before === after || this.offsetAt(local - after) !== after) return local - before;
    return after !== preferred && this.offsetAt(local - before) === before ? local - before : local - after;
  }
}

export const UTC = new TimeZone('UTC', 0);

/** No zone changed its offset before this. */
const FIRST_MS = Date.UTC(1840, 0);
/** From here on the rules are those of 400 years earlier, when the calendar was the same. */
const LAST_MS = Date.UTC(2500, 0);
const CYCLE_MS = 146_097 * MS_PER_DAY;
/** No zone has changed its offset twice within this time. */
const SPAN_MS = 4 * MS_PER_DAY;

class RegionZone extends TimeZone {
  /** The offset at the start of each span, plus 1. It is 0 until it is known. */
  private readonly offsets = new Int32Array(Math.ceil((LAST_MS - FIRST_MS) / SPAN_MS) + 2);
  /** When the offset changes, for the spans in which it does. */
  private readonly transitions = new Map<number, number>();

  constructor(
    id: string,
    private readonly format: Intl.DateTimeFormat,
  ) {
    super(id, undefined);
  }

  override offsetAt(instant: number): number {
    const ms = instant < LAST_MS ? Math.max(instant, FIRST_MS) : LAST_MS - CYCLE_MS + ((instant - LAST_MS) % CYCLE_MS);
    const span = ((ms - FIRST_MS) / SPAN_MS) | 0;
    const before = this.offsetOfSpan(span);
    const after = this.offsetOfSpan(span + 1);
    return before === after || ms < (this.transitions.get(span) ?? this.findTransition(span)) ? before : after;
  }

  private offsetOfSpan(span: number): number {
    this.offsets[span] ||= this.lookUp(FIRST_MS + span * SPAN_MS) + 1;
    return this.offsets[span] - 1;
  }

  private findTransition(span: number): number {
    let early = FIRST_MS + span * SPAN_MS;
    let late = early + SPAN_MS;
    while (late - early > 1000) {
      const middle = early + Math.floor((late - early) / 2000) * 1000;
      if (this.lookUp(middle) === this.offsetOfSpan(span)) early = middle;
      else late = middle;
    }
    this.transitions.set(span, late);
    return late;
  }

  private lookUp(instant: number): number {
    const text = this.format.format(instant);
    return parseOffset(text.slice(text.indexOf('GMT'))) ?? 0;
  }
}

const OFFSET = /^(?:Z|UTC?|GMT|(?:UTC?|GMT)?([+-])(\d\d?)(?::(\d\d?)(?::(\d\d))?|(\d\d)(\d\d)?)?)$/i;

function parseOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds] = [match[2], match[3] ?? match[5], match[4] ?? match[6]].map((n) => Number(n ?? 0));
  const size = ((hours * 60 + minutes) * 60 + seconds) * 1000;
  if (minutes > 59 || seconds > 59 || size > 18 * 3_600_000) return undefined;
  return match[1] === '-' ? 0 - size : size;
}

const regions = new Map<string, TimeZone>();

function makeZone(name: string): TimeZone | null {
  const offset = parseOffset(name);
  if (offset !== undefined) return name.toUpperCase() === 'UTC' ? UTC : new TimeZone(name, offset);
  if (!/^[a-z][\w/+-]{1,40}$/i.test(name)) return null;
  const key = name.toLowerCase();
  try {
    const options = { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' } as const;
    if (!regions.has(key)) regions.set(key, new RegionZone(name, new Intl.DateTimeFormat('en-US', options)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return regions.get(key) ?? null;
}

/** Names come from data, so those that are no zone are kept too, and there is a limit. */
const byName = new Map<string, TimeZone | null>();
const MOST_NAMES = 4096;

/** The zone for an IANA name such as `Europe/Paris`, or for an offset such as `+05:30`. */
export function findZone(name: string): TimeZone | undefined {
  let zone = byName.get(name);
  if (zone === undefined) {
    if (byName.size >= MOST_NAMES) byName.clear();
    zone = makeZone(name);
    byName.set(name, zone);
  }
  return zone ?? undefined;
}

/** Like `findZone`, but an unknown name is an error. No name means UTC. */
export function zoneNamed(name: string | null | undefined): TimeZone {
  const zone = name === null || name === undefined ? UTC : findZone(name);
  if (zone) return zone;
  throw badArgument(
    `${preview(name)} is not a time zone. Use an IANA name such as America/New_York, or an offset such as +05:30.`,
  );
}

// What people call time zones: `PDT`, `Central European Time`.
import { formatOffset } from './time-text.js';
import { findZone, type TimeZone, UTC } from './time-zones.js';

/** A long name's first words, its abbreviations in winter and summer, and the zone that it is read as, if only one. */
const FAMILIES: readonly (readonly [words: string, standard: string, summer: string, zone?: string])[] = [
  ['Eastern', 'EST', 'EDT', 'America/New_York'],
  ['Central', 'CST', 'CDT', 'America/Chicago'],
  ['Mountain', 'MST', 'MDT', 'America/Denver'],
  ['Pacific', 'PST', 'PDT', 'America/Los_Angeles'],
  ['Alaska', 'AKST', 'AKDT', 'America/Anchorage'],
  ['Hawaii-Aleutian', 'HST', 'HDT', 'Pacific/Honolulu'],
  ['Atlantic', 'AST', 'ADT', 'America/Halifax'],
  ['Newfoundland', 'NST', 'NDT', 'America/St_Johns'],
  ['Brasilia', 'BRT', 'BRST', 'America/Sao_Paulo'],
  ['Greenwich Mean', 'GMT', 'GMT', 'UTC'],
  ['Coordinated Universal', 'UTC', 'UTC', 'UTC'],
  ['British', 'BST', 'BST'],
  ['Western European', 'WET', 'WEST', 'Europe/Lisbon'],
  ['Central European', 'CET', 'CEST', 'Europe/Paris'],
  ['Eastern European', 'EET', 'EEST', 'Europe/Bucharest'],
  ['Moscow', 'MSK', 'MSD', 'Europe/Moscow'],
  ['South Africa', 'SAST', 'SAST', 'Africa/Johannesburg'],
  ['India', 'IST', 'IST'],
  ['China', 'CST', 'CDT'],
  ['Hong Kong', 'HKT', 'HKST', 'Asia/Hong_Kong'],
  ['Singapore', 'SGT', 'SGT', 'Asia/Singapore'],
  ['Japan', 'JST', 'JDT', 'Asia/Tokyo'],
  ['Korean', 'KST', 'KDT', 'Asia/Seoul'],
  ['Australian Western', 'AWST', 'AWDT', 'Australia/Perth'],
  ['Australian Central', 'ACST', 'ACDT', 'Australia/Adelaide'],
  ['Australian Eastern', 'AEST', 'AEDT', 'Australia/Sydney'],
  ['New Zealand', 'NZST', 'NZDT', 'Pacific/Auckland'],
];

const wordsOf = (name: string): string => name.replace(/( (standard|daylight|summer))? time$/i, '').toLowerCase();

/** The zone for a name that `zoneNamer` writes, or for an IANA name or an offset. */
export function zoneCalled(name: string): TimeZone | undefined {
  const [words, letters] = [wordsOf(name), name.toUpperCase()];
  const family = FAMILIES.find(([own, ...short]) => own.toLowerCase() === words || short.includes(letters));
  if (!family) return findZone(name);
  return family[3] === undefined ? undefined : findZone(family[3]);
}

const formats = new Map<TimeZone, Intl.DateTimeFormat>();

function namesAt(zone: TimeZone, instant: number): readonly [short: string, long: string] {
  if (zone.fixed !== undefined) return [zone.id, zone === UTC ? 'Coordinated Universal Time' : zone.id];
  const format = formats.get(zone) ?? new Intl.DateTimeFormat('en-US', { timeZone: zone.id, timeZoneName: 'long' });
  formats.set(zone, format);
  const long = format.formatToParts(instant).find(({ type }) => type === 'timeZoneName')?.value ?? zone.id;
  const family = FAMILIES.find(([words]) => words.toLowerCase() === wordsOf(long));
  return [family?.[/Daylight|Summer/.test(long) ? 2 : 1] ?? `GMT${formatOffset(zone.offsetAt(instant))}`, long];
}

const YEAR_MS = 31_556_952_000;

/** Gives a zone's name at an instant. Intl is asked once for each year and offset. */
export function zoneNamer(isLong: boolean): (zone: TimeZone, instant: number) => string {
  const names = new Map<string, string>();
  return (zone, instant) => {
    const key = `${zone.id} ${zone.offsetAt(instant)} ${Math.floor(instant / YEAR_MS)}`;
    const name = names.get(key) ?? namesAt(zone, instant)[Number(isLong)];
    names.set(key, name);
    return name;
  };
}

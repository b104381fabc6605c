import { MS_PER_DAY } from '../calendar.js';
import { DATE, type TypeOf } from '../data-type.js';
import { ascending, identity, noCast, PLAIN_NUMBER, type TypeEntry } from '../entry.js';
import { formatDate, parseDate } from '../time-text.js';

/** A cell is the number of days since 1970. In JS it is a Date at midnight UTC. */
export const DATE_ENTRY: TypeEntry<TypeOf<'date'>, number> = {
  names: { date: () => DATE },
  traits: () => ({
    name: 'date',
    label: 'date',
    layout: PLAIN_NUMBER,
    isComparable: true,
    compare: ascending,
    key: identity,
    text: formatDate,
    fileText: formatDate,
    json: (days) => `"${formatDate(days)}"`,
    parse: (text) => parseDate(text),
    toJs: (days) => new Date(days * MS_PER_DAY),
    fromJs: (value) =>
      value instanceof Date && value.getTime() % MS_PER_DAY === 0 ? value.getTime() / MS_PER_DAY : undefined,
    castFrom: noCast,
    castTo: noCast,
  }),
};

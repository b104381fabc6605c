import { aliases } from '../../base/aliases.js';
import { BOOLEAN, isNumeric, type TypeOf } from '../data-type.js';
import { identity, noCast, type TypeEntry } from '../entry.js';

const TRUTHS = new Map(Object.entries({ ...aliases('t true y yes 1', true), ...aliases('f false n no 0', false) }));

export const BOOLEAN_ENTRY: TypeEntry<TypeOf<'boolean'>, boolean> = {
  names: aliases('boolean bool', () => BOOLEAN),
  traits: () => ({
    name: 'boolean',
    label: 'boolean',
    layout: { vector: 'number', read: (value) => value !== 0, value: Number },
    isComparable: true,
    compare: (a, b) => Number(a) - Number(b),
    key: identity,
    text: String,
    fileText: String,
    json: String,
    parse: (text) => TRUTHS.get(text.trim().toLowerCase()),
    toJs: identity,
    fromJs: (value) => (typeof value === 'boolean' ? value : undefined),
    castFrom: (source) => (isNumeric(source) ? (cell: number | bigint) => Number(cell) !== 0 : undefined),
    castTo: noCast,
  }),
};

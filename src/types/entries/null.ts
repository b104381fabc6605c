import { NULL, type TypeOf } from '../data-type.js';
import { identity, noCast, PLAIN_NUMBER, type TypeEntry } from '../entry.js';

/** The type of a bare NULL. It has no values, so its vector's rows are all null. */
export const NULL_ENTRY: TypeEntry<TypeOf<'null'>, never> = {
  names: { void: () => NULL },
  traits: () => ({
    name: 'void',
    label: 'void',
    layout: PLAIN_NUMBER,
    isComparable: true,
    compare: () => 0,
    key: identity,
    text: identity,
    fileText: identity,
    json: identity,
    parse: () => undefined,
    toJs: identity,
    fromJs: () => undefined,
    castFrom: noCast,
    castTo: noCast,
  }),
};

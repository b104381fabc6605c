// INT and BIGINT. A cell is a number while that is safe, and a bigint past 2^53.
import { aliases } from '../../base/aliases.js';
import { type DataType, INT, isIntegral, LONG, type TypeOf, widens } from '../data-type.js';
import { ascending, identity, type NumberLayout, noCast, PLAIN_NUMBER, type Traits, type TypeEntry } from '../entry.js';
import { fitsInt, fitsLong, joinLong, narrowLong, restOfLong, type Whole } from '../longs.js';
import { numberJson, parseDouble } from './double.js';

export const LONG_LAYOUT: NumberLayout = { vector: 'number', read: joinLong, value: Number, rest: restOfLong };

/** Drops any fraction. Undefined if the rest does not fit `type`. */
export function toWhole(value: Whole, type: DataType): Whole | undefined {
  if (typeof value === 'number' && !Number.isFinite(value)) return undefined;
  // As in Java, the double nearest to the greatest long converts to it.
  const whole = typeof value === 'bigint' ? value : BigInt(Math.trunc(value)) - BigInt(value === 2 ** 63);
  return (type.kind === 'int' ? fitsInt(Number(whole)) : fitsLong(whole)) ? narrowLong(whole) : undefined;
}

function integerTraits(type: DataType): Omit<Traits<Whole>, 'name' | 'label' | 'layout'> {
  return {
    isComparable: true,
    compare: ascending,
    key: identity,
    text: String,
    fileText: String,
    json: numberJson,
    parse(text) {
      const whole = /^[-+]?\d{1,400}$/.test(text.trim()) ? toWhole(BigInt(text), type) : undefined;
      return whole ?? (widens(type) ? parseDouble(text) : undefined);
    },
    toJs: identity,
    fromJs(value) {
      if (typeof value === 'bigint') return toWhole(value, type);
      if (typeof value !== 'number') return undefined;
      const fits = widens(type) || (Number.isSafeInteger(value) && (type.kind === 'long' || fitsInt(value)));
      return fits ? value + 0 : undefined;
    },
    castFrom(source) {
      if (source.kind === 'boolean') return Number;
      if (isIntegral(source) && widens(type)) return identity;
      return isIntegral(source) || source.kind === 'double' ? (cell: Whole) => toWhole(cell, type) : undefined;
    },
    castTo: noCast,
  };
}

export const INT_ENTRY: TypeEntry<TypeOf<'int'>, Whole> = {
  names: aliases('int integer smallint short tinyint byte', () => INT),
  traits: (type) => ({ name: 'int', label: 'integer', layout: PLAIN_NUMBER, ...integerTraits(type) }),
};

export const LONG_ENTRY: TypeEntry<TypeOf<'long'>, Whole> = {
  names: aliases('bigint long', () => LONG),
  traits: (type) => ({ name: 'bigint', label: 'long', layout: LONG_LAYOUT, ...integerTraits(type) }),
};

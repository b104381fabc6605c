import { aliases } from '../../base/aliases.js';
import { DOUBLE, isIntegral, type TypeOf } from '../data-type.js';
import { ascending, identity, noCast, PLAIN_NUMBER, type TypeEntry } from '../entry.js';
import { formatDouble } from '../text-forms.js';

/** As Java writes a double, and so Spark: with an exponent from 1e7 up and below 1e-3. */
function javaText(x: number): string {
  const size = Math.abs(x);
  if (size === 0 || !Number.isFinite(x) || (size >= 1e-3 && size < 1e7)) return formatDouble(x);
  const [digits, exponent] = x.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/** JSON has no NaN or infinities, so they become text, as in Spark. */
export const numberJson = (x: number | bigint): string =>
  typeof x === 'bigint' || Number.isFinite(x) ? String(x) : `"${x}"`;

export function parseDouble(padded: string): number | undefined {
  const text = padded.trim();
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?[df]?$/i.test(text)) return Number.parseFloat(text);
  if (/^[-+]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? NaN : undefined;
}

function fromJs(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  const isExact = typeof value === 'bigint' && Number.isFinite(Number(value)) && BigInt(Number(value)) === value;
  return isExact ? Number(value) : undefined;
}

export const DOUBLE_ENTRY: TypeEntry<TypeOf<'double'>, number> = {
  names: aliases('double float real', () => DOUBLE),
  traits: () => ({
    name: 'double',
    label: 'double',
    layout: PLAIN_NUMBER,
    isComparable: true,
    compare: ascending,
    key: identity,
    text: javaText,
    fileText: formatDouble,
    json: numberJson,
    parse: parseDouble,
    toJs: identity,
    fromJs,
    castFrom: (source) => (isIntegral(source) || source.kind === 'boolean' ? Number : undefined),
    castTo: noCast,
  }),
};

import { isUtf8 } from 'node:buffer';
import { preview } from '../../base/errors.js';
import { BINARY, type TypeOf } from '../data-type.js';
import { identity, type JsForms, noCast, type TypeEntry } from '../entry.js';

export const bytesOfCell = (cell: string): Buffer => Buffer.from(cell, 'latin1');
export const cellOfBytes = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1');

/** An odd number of digits is taken to have lost a leading zero. */
export function parseHex(digits: string): string | undefined {
  return /^[\da-f]*$/i.test(digits)
    ? cellOfBytes(Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex'))
    : undefined;
}

const cellOfText = (text: string): string => cellOfBytes(Buffer.from(text));
const spelled = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** Bytes that are not UTF-8 are spelled out, as `\x00\xFF`. */
function textOf(cell: string, onLoss?: JsForms['onLoss']): string {
  const bytes = bytesOfCell(cell);
  if (isUtf8(bytes)) return bytes.toString();
  const text = cell.replace(/[^ -[\]-~]/g, spelled);
  const fix = "Pass the option `binary: 'bytes'` to get Buffers.";
  onLoss?.('binary', () => `Bytes that are not UTF-8 reach JS spelled out, as in ${preview(text)}. ${fix}`);
  return text;
}

/** A cell is a string with a character for each byte, since that is a primitive, and compares as the bytes do. */
export const BINARY_ENTRY: TypeEntry<TypeOf<'binary'>, string> = {
  names: { binary: () => BINARY },
  traits: () => ({
    name: 'binary',
    label: 'binary',
    layout: {
      vector: 'text',
      read: (bytes, start, end) => bytes.toString('latin1', start, end),
      write: (cell) => cell as string,
      encoding: 'latin1',
    },
    isComparable: true,
    compare: (a, b) => (a < b ? -1 : Number(a > b)),
    key: identity,
    text: (cell) => textOf(cell),
    fileText: (cell) => textOf(cell),
    json: (cell) => JSON.stringify(textOf(cell)),
    parse: cellOfText,
    toJs: (cell, { binary, onLoss }) => (binary === 'bytes' ? bytesOfCell(cell) : textOf(cell, onLoss)),
    fromJs(value) {
      if (value instanceof Uint8Array) return cellOfBytes(value);
      return typeof value === 'string' && value.isWellFormed() ? cellOfText(value) : undefined;
    },
    castFrom: noCast,
    castTo: noCast,
  }),
};

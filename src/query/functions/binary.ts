// Between bytes and text.

import { createHash } from 'node:crypto';
import { aliases } from '../../base/aliases.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { BINARY, INT, isNumeric, LONG, STRING } from '../../types/data-type.js';
import { bytesOfCell, cellOfBytes, parseHex } from '../../types/entries/binary.js';
import type { Whole } from '../../types/longs.js';
import { call } from '../logical/bound.js';
import { implicitCast } from './coercion.js';
import { type FunctionTable, infallible, perRow, type ScalarFunction, simple } from './define.js';

const digest = (algorithm: string, cell: string): string => createHash(algorithm).update(cell, 'latin1').digest('hex');
const hashing = (algorithm: string): ScalarFunction =>
  infallible(simple([BINARY], STRING, (cell: string) => digest(algorithm, cell)));

/** As in MIME, what is not a base64 digit is passed over. */
function unbase64(text: string): string {
  const digits = text.replace(/[^A-Za-z\d+/=]/g, '');
  const [, data, padding] = /^([^=]*)(=*)$/.exec(digits) ?? [];
  if (
    data !== undefined &&
    data.length % 4 !== 1 &&
    (padding === '' || (digits.length % 4 === 0 && padding.length < 3))
  )
    return cellOfBytes(Buffer.from(data, 'base64'));
  throw new SpillwayError('CAST_FAILED', `${preview(text)} is not base64.`);
}

export const BYTES: FunctionTable = {
  md5: hashing('md5'),
  ...aliases('sha sha1', hashing('sha1')),
  sha2: infallible(
    simple([BINARY, INT], STRING, (cell: string, bits: number) =>
      [0, 224, 256, 384, 512].includes(bits) ? digest(`sha${bits || 256}`, cell) : null,
    ),
  ),
  hex: {
    arity: [1, 1],
    bind([value], name) {
      const arg = isNumeric(value.type)
        ? implicitCast(value, LONG, name)
        : value.type.kind === 'binary'
          ? value
          : implicitCast(implicitCast(value, STRING, name), BINARY, name);
      return call(name, [arg], STRING);
    },
    compile: perRow(
      () => (cell: string | Whole) =>
        (typeof cell === 'string'
          ? bytesOfCell(cell).toString('hex')
          : BigInt.asUintN(64, BigInt(cell)).toString(16)
        ).toUpperCase(),
    ),
  },
  unhex: infallible(simple([STRING], BINARY, parseHex)),
  // Lines of 76 digits, as in MIME.
  base64: infallible(
    simple([BINARY], STRING, (cell: string) =>
      bytesOfCell(cell)
        .toString('base64')
        .replace(/.{76}(?=.)/g, '$&\r\n'),
    ),
  ),
  unbase64: simple([STRING], BINARY, unbase64),
};

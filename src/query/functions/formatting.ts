// Numbers and other values as text for people.

import { aliases } from '../../base/aliases.js';
import { badArgument, preview } from '../../base/errors.js';
import type { Cell } from '../../types/cells.js';
import { cellText } from '../../types/cells.js';
import { type DataType, DOUBLE, INT, STRING } from '../../types/data-type.js';
import { isWhole } from '../../types/longs.js';
import { call } from '../logical/bound.js';
import { implicitCast } from './coercion.js';
import { type FunctionTable, simple } from './define.js';
import { nullAware } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';
import { roundDouble } from './math.js';
import { repeat } from './strings.js';

const MOST_DIGITS = 20;

function fixed(value: number, digits: number, toEven: boolean, useGrouping: boolean): string {
  if (!Number.isFinite(value)) return String(value);
  const places = Math.min(digits, MOST_DIGITS);
  const options = { minimumFractionDigits: places, maximumFractionDigits: places, useGrouping };
  return roundDouble(value, places, toEven).toLocaleString('en-US', options) + repeat('0', digits - places);
}

function converted(
  cell: Cell,
  type: DataType,
  conversion: string,
  isGrouped: boolean,
  digits?: number,
): string | undefined {
  if (cell === null || conversion === 's') return cellText(cell, type).slice(0, digits);
  if (type.kind !== 'int' && type.kind !== 'long' && type.kind !== 'double') return undefined;
  const number = cell as number | bigint;
  if (conversion === 'f') return fixed(Number(number), digits ?? 6, false, isGrouped);
  return conversion === 'd' && isWhole(number) ? number.toLocaleString('en-US', { useGrouping: isGrouped }) : undefined;
}

/** Java's %s, %d and %f, with a width, a precision and the flags `-`, `0` and `,`. */
function formatString(format: string, cells: readonly Cell[], types: readonly DataType[]): string {
  let next = 0;
  return format.replace(/%([-0,]*)([1-9]\d*)?(?:\.(\d+))?(.?)/gs, (token, flags, width = 0, digits, conversion) => {
    if (token === '%%') return '%';
    const at = next++;
    const text =
      at < cells.length
        ? converted(cells[at], types[at], conversion, flags.includes(','), digits && Number(digits))
        : undefined;
    if (text === undefined)
      throw badArgument(`${token} in ${preview(format)} has no value that suits it. Use %s, %d or %f.`);
    const missing = Number(width) - text.length;
    if (flags.includes('-')) return text + repeat(' ', missing);
    return flags.includes('0') && cells[at] !== null
      ? text.replace(/^-?/, `$&${repeat('0', missing)}`)
      : repeat(' ', missing) + text;
  });
}

export const FORMATTING: FunctionTable = {
  format_number: simple([DOUBLE, INT], STRING, (value: number, digits: number) =>
    digits < 0 ? null : fixed(value, digits, true, true),
  ),
  ...aliases('format_string printf', {
    arity: [1, Infinity],
    bind: ([format, ...values], name) =>
      call(name, [implicitCast(format, STRING, name), ...values], STRING, format.nullable),
    compile: nullAware((site) => {
      const types = site.args.slice(1).map(({ type }) => type);
      return rowKernel(site, (format: string | null, ...cells: Cell[]) =>
        format === null ? null : formatString(format, cells, types),
      );
    }),
  }),
};

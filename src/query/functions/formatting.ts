// Numbers and other values as text for people.

import { aliases } from '../../base/aliases.js';
import { clamp } from '../../base/clamp.js';
import { badArgument, preview } from '../../base/errors.js';
import type { Cell } from '../../types/cells.js';
import { cellText } from '../../types/cells.js';
import { type DataType, INT, isNumeric, STRING } from '../../types/data-type.js';
import type { Rounding } from '../../types/decimals.js';
import { formatDecimal, readDecimal, shifted } from '../../types/decimals.js';
import type { Whole } from '../../types/longs.js';
import { isWhole } from '../../types/longs.js';
import { call } from '../logical/bound.js';
import { asNumber, implicitCast } from './coercion.js';
import type { FunctionTable } from './define.js';
import { perRow } from './define.js';
import { nullAware } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';
import { repeat } from './strings.js';

/** A number with `digits` places. A double is rounded as it is written. */
function fixed(cell: Whole, type: DataType, digits: number, rounding: Rounding, isGrouped: boolean): string {
  const written = type.kind === 'decimal' ? { unscaled: cell, scale: type.scale } : readDecimal(String(cell));
  if (!written) return String(cell);
  const places = clamp(written.scale, 0, digits);
  const rounded = shifted(written.unscaled, places - written.scale, rounding);
  const [whole, fraction = ''] = formatDecimal(rounded < 0 ? -rounded : rounded, places).split('.');
  const sign = cell < 0 || Object.is(cell, -0) ? '-' : '';
  const grouped = isGrouped ? whole.replace(/\B(?=(\d{3})+$)/g, ',') : whole;
  return `${sign}${grouped}${digits > 0 ? '.' : ''}${fraction}${repeat('0', digits - places)}`;
}

function converted(
  cell: Cell,
  type: DataType,
  conversion: string,
  isGrouped: boolean,
  digits?: number,
): string | undefined {
  if (cell === null || conversion === 's') return cellText(cell, type).slice(0, digits);
  if (!isNumeric(type)) return undefined;
  const number = cell as Whole;
  if (conversion === 'f') return fixed(number, type, digits ?? 6, 'half-up', isGrouped);
  const hasNoFraction =
    type.kind === 'decimal' ? shifted(shifted(number, -type.scale), type.scale) === number : isWhole(number);
  return conversion === 'd' && hasNoFraction ? fixed(number, type, 0, 'down', isGrouped) : undefined;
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
  format_number: {
    arity: [2, 2],
    bind: ([value, digits], name) => call(name, [asNumber(value, name), implicitCast(digits, INT, name)], STRING, true),
    compile: perRow(
      ({ args: [{ type }] }) =>
        (value: Whole, digits: number) =>
          digits < 0 ? null : fixed(value, type, digits, 'half-even', true).replace('Infinity', '∞'),
    ),
  },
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

// Decimals, and the unsigned 64-bit integers that only a decimal can hold.
import { SpillwayError } from '../../base/errors.js';
import { type DecimalType, MAX_PRECISION } from '../../types/data-type.js';
import { decimalWidth } from '../../types/entries/decimal.js';
import type { Vector } from '../../vectors/vector.js';
import { annotationOf } from './annotations.js';
import { asVector } from './bytes.js';
import type { PhysicalValues } from './encodings/values.js';
import type { LeafOutput } from './leaf-output.js';
import { type SchemaElement, widthOf } from './metadata.js';
import { decodeInt32, decodeInt64 } from './numbers.js';
import { BIG_BIASED, BIG_ENDIAN, LITTLE_ENDIAN, LITTLE_UNSIGNED, type WholeLayout, wholeMover } from './wholes.js';

export function wholeLayoutOf(element: SchemaElement): WholeLayout {
  if (element.physical !== 'INT32' && element.physical !== 'INT64') return BIG_ENDIAN;
  return annotationOf(element).kind === 'unsigned' ? LITTLE_UNSIGNED : LITTLE_ENDIAN;
}

export function decimalDecoder(
  element: SchemaElement,
  type: DecimalType,
): (values: PhysicalValues, out: LeafOutput) => Vector {
  const { precision } = type;
  const wide = decimalWidth(type);
  if (wide === 0 && element.physical === 'INT32') return decodeInt32;
  if (wide === 0 && element.physical === 'INT64') return decodeInt64;
  const move = wholeMover(wholeLayoutOf(element), wide > 0 ? BIG_BIASED : LITTLE_ENDIAN);
  const [length, width] = [widthOf(element), wide || 8];
  return ({ view, at, starts, ends, count }, out) => {
    if (precision > 2 * MAX_PRECISION)
      throw new SpillwayError(
        'UNSUPPORTED',
        `a decimal column has ${precision} digits, and ${2 * MAX_PRECISION} is the most that can be read`,
      );
    const moved = out.text(count);
    for (let i = 0; i < count; i++) {
      const start = length > 0 ? at + i * length : starts[i];
      const place = moved.addSlice(width);
      if (!move(view, start, length || ends[i] - start, moved.view, place, width))
        throw new Error(`a decimal has more than the ${precision} digits of its column`);
    }
    return wide > 0 ? asVector(moved) : decodeInt64(moved, out);
  };
}

// A long that was inferred from a sample may hold fractions. Whether it does is known only after its last row.
import type { NumberVector } from '../../vectors/vector.js';
import { DOUBLE_WRITER, type LeafWriter, mixedNumbersError, setInt64 } from './leaf-writers.js';
import type { LeafNode } from './schema.js';

function holdsLongs({ values, rest, nulls }: NumberVector, length: number): boolean {
  for (let row = 0; row < length; row++) {
    const value = values[row];
    if (Math.floor(value) === value && Math.abs(value) < 2 ** 63) continue;
    const beyond = rest ? rest[row] : 0;
    if (!(nulls?.[row] || (value === 2 ** 63 && beyond < 0) || (value === -(2 ** 63) && beyond >= 0))) return false;
  }
  return true;
}

/** What stores a vector exactly until the leaf's type is settled. Widens the leaf if the vector calls for that. */
export function writerForWidening(leaf: LeafNode, vector: NumberVector, length: number): LeafWriter {
  const { values, rest, nulls } = vector;
  if (leaf.writer !== DOUBLE_WRITER && !holdsLongs(vector, length)) leaf.writer = DOUBLE_WRITER;
  const row = rest ? rest.subarray(0, length).findIndex((part, i) => part !== 0 && !nulls?.[i]) : -1;
  if (!rest || row < 0) return DOUBLE_WRITER;
  if (leaf.writer === DOUBLE_WRITER) throw mixedNumbersError(leaf.path[0], BigInt(values[row]) + BigInt(rest[row]));
  return leaf.writer;
}

/** Brings stored values to the type that their leaf has settled on. */
export function settleValues(leaf: LeafNode, isDoubles: boolean, view: DataView, start: number, end: number): void {
  if (isDoubles === (leaf.writer === DOUBLE_WRITER)) return;
  for (let at = start; at < end; at += 8) {
    if (isDoubles) setInt64(view, at, view.getFloat64(at, true), 0);
    else {
      const whole = view.getBigInt64(at, true);
      if (BigInt(Number(whole)) !== whole) throw mixedNumbersError(leaf.path[0], whole);
      view.setFloat64(at, Number(whole), true);
    }
  }
}

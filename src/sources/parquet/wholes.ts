// Whole numbers of any width, moved between the byte layouts of files and of vectors with no bigint in between.

export interface WholeLayout {
  readonly isBigEndian: boolean;
  /** `biased` is two's complement with the top bit flipped, so that the bytes sort as the numbers do. */
  readonly sign: 'signed' | 'unsigned' | 'biased';
}

export const LITTLE_ENDIAN: WholeLayout = { isBigEndian: false, sign: 'signed' };
export const LITTLE_UNSIGNED: WholeLayout = { isBigEndian: false, sign: 'unsigned' };
export const BIG_ENDIAN: WholeLayout = { isBigEndian: true, sign: 'signed' };
/** As in the vector of a wide decimal. */
export const BIG_BIASED: WholeLayout = { isBigEndian: true, sign: 'biased' };

/** Says whether the number fits. */
export type WholeMover = (
  source: DataView,
  start: number,
  length: number,
  target: DataView,
  at: number,
  width: number,
) => boolean;

export function wholeMover(from: WholeLayout, to: WholeLayout): WholeMover {
  const [fromFlip, toFlip] = [from.sign === 'biased' ? 128 : 0, to.sign === 'biased' ? 128 : 0];
  const [fromStep, toStep] = [from.isBigEndian ? -1 : 1, to.isBigEndian ? -1 : 1];
  return (source, start, length, target, at, width) => {
    const lowest = from.isBigEndian ? start + length - 1 : start;
    const top = length > 0 ? source.getUint8(lowest + fromStep * (length - 1)) ^ fromFlip : 0;
    const fill = from.sign !== 'unsigned' && top >= 128 ? 255 : 0;
    let place = to.isBigEndian ? at + width - 1 : at;
    let fits = to.sign !== 'unsigned' || fill === 0;
    for (let i = 0; i < length || i < width; i++, place += toStep) {
      const byte = i < length - 1 ? source.getUint8(lowest + fromStep * i) : i === length - 1 ? top : fill;
      if (i < width - 1) target.setUint8(place, byte);
      else if (i >= width) fits &&= byte === fill;
      else {
        target.setUint8(place, byte ^ toFlip);
        fits &&= to.sign === 'unsigned' || (byte ^ fill) < 128;
      }
    }
    return fits;
  };
}

// Deals the parcels that a shuffle's writers left to its readers.
import { bytesOf } from '../../execution/block-store.js';
import { chainsOf, type Parcel, type Share } from '../../shuffle/exchange.js';

/** For each side, for each writing task in input order, its parcels. */
export type Written = readonly (readonly (readonly Parcel[])[])[];

export const bytesOfShare = ({ sides }: Share): number => bytesOf(chainsOf(sides.flat()));

/** A share for each partition. */
export function sharesByLane(written: Written, partitions: number): Share[] {
  const shares = Array.from({ length: partitions }, () => ({ sides: written.map((): Parcel[] => []) }));
  for (const [side, tasks] of written.entries()) {
    for (const parcel of tasks.flat()) shares[parcel.lane].sides[side].push(parcel);
  }
  return shares;
}

/** Joins neighbouring shares up to `targetBytes`, since each has a fixed cost. */
export function coalesced(shares: readonly Share[], targetBytes: number): Share[] {
  const groups: Share[][] = [];
  let room = -1;
  for (const share of shares) {
    if (bytesOfShare(share) > room) {
      groups.push([]);
      room = targetBytes;
    }
    groups[groups.length - 1].push(share);
    room -= bytesOfShare(share);
  }
  return groups.map((group) => ({ sides: group[0].sides.map((_, side) => group.flatMap(({ sides }) => sides[side])) }));
}

type RangedParcel = Required<Parcel>;

/** Key ranges of about `targetBytes`, found from the sorted runs themselves, so no input has to be sampled first. */
export function sharesByRange([tasks]: Written, targetBytes: number): Share[] {
  const parcels = numberedRuns(tasks) as RangedParcel[];
  const bounds: Uint8Array[] = [];
  let bytes = 0;
  for (const { first, chain } of parcels.toSorted((a, b) => Buffer.compare(a.first, b.first))) {
    if (bytes >= targetBytes && (bounds.length === 0 || Buffer.compare(bounds[bounds.length - 1], first) < 0)) {
      bounds.push(first);
      bytes = 0;
    }
    bytes += chain.bytes;
  }
  const shares = [...bounds, undefined].map((to, i) => ({ sides: [[] as Parcel[]], from: bounds[i - 1], to }));
  for (const parcel of parcels) {
    const last = rangeOf(parcel.last, bounds);
    for (let i = rangeOf(parcel.first, bounds); i <= last; i++) shares[i].sides[0].push(parcel);
  }
  return shares;
}

/** Each task numbers its runs from zero; this tells them apart across tasks. */
export const runNumber = (task: number, lane: number): number => task * 2 ** 20 + lane;

function numberedRuns(tasks: readonly (readonly Parcel[])[]): Parcel[] {
  return tasks.flatMap((parcels, task) => parcels.map((parcel) => ({ ...parcel, lane: runNumber(task, parcel.lane) })));
}

function rangeOf(key: Uint8Array, bounds: readonly Uint8Array[]): number {
  let low = 0;
  for (let high = bounds.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (Buffer.compare(bounds[middle], key) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

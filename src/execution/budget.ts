// One thread's memory, as named reservations. Whatever holds data reserves it first, and releases it when done.
import { formatSize } from '../base/sizes.js';
import { heapAllowance } from './heap.js';

/** The part of the budget that can be reserved. The rest is for garbage that has not been collected yet. */
const RESERVABLE_FRACTION = 0.75;
/** Every job has buffers of about this size, so they count as the process's own memory and not against the budget. */
const BASE_BUFFER_BYTES = 8 * 2 ** 20;
/** With less, an operator would spill nearly every record. */
const MIN_LIMIT = 16 * 1024;
/** A table or a sort buffer is addressed by 32-bit offsets. */
const MAX_LIMIT = 2 ** 30;
/** Reservations of JS values up to this size are not worth asking V8 for its heap limit. */
const SMALL_HEAP_BYTES = 2 * 2 ** 20;

export interface ReservationOptions {
  /** An operator's own `memory` option. */
  readonly cap?: number;
  /** Set for JS values, which must also fit in V8's heap. */
  readonly onHeap?: boolean;
}

/** All the jobs of a thread share its heap. */
const onHeap = new Set<WeakRef<Reservation>>();

/**
 * Shares memory as a fair spill pool does. Fixed reservations get what they ask for, since their holders cannot
 * spill; the operators that can spill get equal shares of the rest.
 */
export class Budget {
  private readonly spillable = new Set<Reservation>();
  private readonly fixed = new Set<Reservation>();

  /** The fixed reservations of `retained`, such as caches that outlive the job, count against this budget too. */
  constructor(
    public bytes: number,
    private readonly retained?: Budget,
  ) {}

  /** For an operator that can spill. Call it before pulling any input, so that operators upstream see it. */
  reserve(name: string, options: ReservationOptions = {}): Reservation {
    const reservation = new Reservation(name, this, options);
    this.spillable.add(reservation);
    return reservation;
  }

  /** For what cannot spill, such as a reader's buffers. */
  reserveFixed(name: string, bytes: number = 0): Reservation {
    const reservation = new Reservation(name, this, {});
    reservation.resize(bytes);
    this.fixed.add(reservation);
    return reservation;
  }

  get fixedBytes(): number {
    return totalOf(this.fixed) + (this.retained?.fixedBytes ?? 0);
  }

  /** The most that `reservation` may hold now. */
  shareOf(reservation: Reservation): number {
    const reservable = this.bytes * RESERVABLE_FRACTION;
    const charged = Math.max(0, this.fixedBytes - BASE_BUFFER_BYTES);
    if (!this.spillable.has(reservation)) {
      return Math.max(reservation.size, reservable - totalOf(this.spillable) - this.fixedBytes + reservation.size);
    }
    const pool = Math.max(reservable - charged, reservable / 4);
    const equalShare = pool / this.spillable.size;
    // Those who came earlier may still hold more than their share.
    const free = pool - totalOf(this.spillable) + reservation.size;
    return Math.min(equalShare, Math.max(free, equalShare / 4));
  }

  release(reservation: Reservation): void {
    this.spillable.delete(reservation);
    this.fixed.delete(reservation);
  }

  /** The largest reservations, for a message: "sort 12 MiB, CSV reader 4 MiB". */
  describe(): string {
    const all = [...this.spillable, ...this.fixed, ...(this.retained?.fixed ?? [])].filter(({ size }) => size > 0);
    const largest = all.sort((a, b) => b.size - a.size).slice(0, 4);
    return largest.map(({ name, size }) => `${name} ${formatSize(size)}`).join(', ');
  }
}

/** Memory that one holder has set aside. */
export class Reservation {
  size = 0;
  private readonly cap: number;
  private heapEntry: WeakRef<Reservation> | undefined;

  constructor(
    readonly name: string,
    private readonly budget: Budget,
    { cap = Infinity, onHeap: isOnHeap }: ReservationOptions,
  ) {
    this.cap = cap * RESERVABLE_FRACTION;
    if (isOnHeap) this.moveToHeap();
  }

  /** The most that one table or buffer of this holder may take. It changes as others come and go. */
  get limit(): number {
    const limit = Math.min(this.share, MAX_LIMIT);
    const isHeapBound = this.heapEntry !== undefined && limit > SMALL_HEAP_BYTES && this.size > SMALL_HEAP_BYTES;
    return Math.max(MIN_LIMIT, isHeapBound ? Math.min(limit, heapShare()) : limit);
  }

  /** What a very large budget offers beyond `limit`, for pages that would otherwise go to disk. */
  get surplus(): number {
    return Math.max(0, this.share - MAX_LIMIT);
  }

  /** Says that what is held are JS values. */
  moveToHeap(): void {
    this.heapEntry ??= new WeakRef(this);
    onHeap.add(this.heapEntry);
  }

  /** Asks for `bytes` in all, before they are allocated. If refused, nothing changes and it is time to spill. */
  tryResize(bytes: number): boolean {
    const previous = this.size;
    this.size = bytes;
    if (bytes <= this.limit) return true;
    this.size = previous;
    return false;
  }

  /** Takes `bytes` whatever the limit: to shrink, or for the least that the holder can work with. */
  resize(bytes: number): void {
    this.size = bytes;
  }

  /** Grows to `bytes` if it is smaller. For buffers that are kept once they have grown. */
  ensure(bytes: number): void {
    this.size = Math.max(this.size, bytes);
  }

  release(): void {
    this.size = 0;
    this.budget.release(this);
    if (this.heapEntry) onHeap.delete(this.heapEntry);
  }

  private get share(): number {
    return Math.min(this.cap, this.budget.shareOf(this));
  }
}

function totalOf(reservations: ReadonlySet<Reservation>): number {
  let total = 0;
  for (const { size } of reservations) total += size;
  return total;
}

/** An equal share of the heap, among those who hold a good deal there. */
function heapShare(): number {
  let holders = 0;
  for (const entry of onHeap) {
    const reservation = entry.deref();
    if (!reservation) onHeap.delete(entry);
    else if (reservation.size > SMALL_HEAP_BYTES) holders += 1;
  }
  return heapAllowance() / Math.max(1, holders);
}

/** Operators may hold this much of the budget. The rest covers batches in flight and garbage not yet collected. */
const HELD_FRACTION = 0.75;
/** Below this an operator would spill nearly every record; above that, 32-bit offsets into its buffers run out. */
const MIN_LEASE = 16 * 1024;
const MAX_LEASE = 2 ** 30;

/** The memory of one thread's part of a job, shared by the operators that are open on it. */
export class Budget {
  private readonly reservations = new Set<Reservation>();
  private readonly capacity: number;

  constructor(bytes: number) {
    this.capacity = bytes * HELD_FRACTION;
  }

  /** A claim on the budget, for no more than `cap` bytes of it. */
  reservation(cap: number = Infinity): Reservation {
    const reservation = new Reservation(this, cap * HELD_FRACTION);
    this.reservations.add(reservation);
    return reservation;
  }

  /** An equal share, or less while those who came earlier still hold more than theirs. */
  shareOf(reservation: Reservation): number {
    const equalShare = this.capacity / Math.max(1, this.reservations.size);
    let free = this.capacity;
    for (const other of this.reservations) if (other !== reservation) free -= other.held;
    return Math.min(equalShare, Math.max(free, equalShare / 4));
  }

  release(reservation: Reservation): void {
    this.reservations.delete(reservation);
  }
}

/** One operator's claim. Take it before pulling any input, so that operators upstream see it when they size up. */
export class Reservation {
  held = 0;

  constructor(
    private readonly budget: Budget,
    private readonly cap: number,
  ) {}

  get limit(): number {
    return Math.max(MIN_LEASE, Math.min(this.cap, this.budget.shareOf(this), MAX_LEASE));
  }

  /** Records what the operator holds now, and says whether it may. If not, it is time to spill. */
  fits(bytes: number): boolean {
    this.held = bytes;
    return bytes <= this.limit;
  }

  release(): void {
    this.budget.release(this);
  }
}

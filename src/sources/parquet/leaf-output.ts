import { atLeast, NO_DOUBLES } from '../../base/scratch.js';
import { PhysicalValues } from './encodings/values.js';

/** The arrays of a column's vectors, which it reuses. Each is made when first needed, as columns may be thousands. */
export class LeafOutput {
  private numbers = NO_DOUBLES;
  private rests = NO_DOUBLES;
  private slices: PhysicalValues | undefined;

  values(length: number): Float64Array {
    this.numbers = atLeast(this.numbers, length);
    return this.numbers;
  }

  rest(length: number): Float64Array {
    this.rests = atLeast(this.rests, length);
    return this.rests;
  }

  /** An empty run with room for `length` byte arrays. */
  text(length: number): PhysicalValues {
    this.slices ??= new PhysicalValues();
    this.slices.startSlices(length);
    return this.slices;
  }
}

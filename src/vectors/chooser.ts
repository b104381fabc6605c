import { viewOf } from '../base/slices.js';
import { MaskOutput, NumberOutput } from './builders.js';
import { type Operand, rowMask, storageOf } from './encoded.js';
import { type Allowance, TextBuilder } from './text-builder.js';
import { type NumberVector, type ObjectVector, objectVector, type TextVector, type Vector } from './vector.js';

/** Builds a vector whose every row is that row of one of several others. */
export class Chooser {
  private readonly numbers = new NumberOutput();
  private readonly text = new TextBuilder();
  private readonly mask = new MaskOutput();

  /** A choice of -1 is null. The sources' own nulls are not looked at. */
  choose(operands: readonly Operand[], choices: Int32Array, length: number, allowance: Allowance): Vector {
    const [sources, masks] = [operands.map(storageOf), operands.map(rowMask)];
    const mask = this.mask.copyOf(null, length);
    let anyNull = 0;
    for (let i = 0; i < length; i++) anyNull |= mask[i] = choices[i] >>> 31;
    const nulls = anyNull ? mask : null;
    switch (sources[0].kind) {
      case 'number':
        return this.chooseNumbers(sources as NumberVector[], masks, choices, this.numbers.start(length, nulls), length);
      case 'text':
        this.text.start(length, nulls, allowance);
        return this.chooseText(sources as TextVector[], masks, choices, length);
      case 'object': {
        const at = (choice: number, i: number): unknown =>
          choice < 0 ? null : (sources[choice] as ObjectVector).values[i & masks[choice]];
        return objectVector(Array.from(choices.subarray(0, length), at), nulls);
      }
    }
  }

  private chooseNumbers(
    sources: NumberVector[],
    masks: number[],
    choices: Int32Array,
    out: Float64Array,
    length: number,
  ): Vector {
    for (let i = 0; i < length; i++) {
      if (choices[i] < 0) continue;
      const { values, rest } = sources[choices[i]];
      const row = i & masks[choices[i]];
      out[i] = values[row];
      if (rest) this.numbers.setRest(i, rest[row]);
    }
    return this.numbers.finish();
  }

  private chooseText(sources: TextVector[], masks: number[], choices: Int32Array, length: number): Vector {
    const views = sources.map(({ bytes }) => viewOf(bytes));
    for (let i = 0; i < length; i++) {
      const choice = choices[i];
      if (choice >= 0) {
        const row = i & masks[choice];
        this.text.append(views[choice], sources[choice].starts[row], sources[choice].ends[row]);
      }
      if (!this.text.endRow()) break;
    }
    return this.text.finish();
  }
}

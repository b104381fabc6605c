// How a function's kernel, which works on flat vectors, is applied to its arguments.
import { MaskOutput } from '../../../vectors/builders.js';
import { vectorOfCells } from '../../../vectors/cells.js';
import {
  type ConstantVector,
  constantVector,
  type DictionaryVector,
  dictionaryVector,
  type EncodedVector,
  Flattener,
  isNullConstant,
  type Operand,
  storageOf,
} from '../../../vectors/encoded.js';
import type { Allowance } from '../../../vectors/text-builder.js';
import type { NullMask, Vector } from '../../../vectors/vector.js';
import type { Call } from '../../logical/nodes.js';
import type { Frame } from './frame.js';

/**
 * Computes an expression for a frame. The rows marked in `skip` are not wanted: they raise no error and their
 * results are arbitrary. The result is valid until the next call, and while the frame is.
 */
export type Evaluator = (frame: Frame, skip: NullMask) => EncodedVector;

/** Makes the evaluator of a call from those of its arguments. */
export type Compiler = (call: Call, args: readonly Evaluator[]) => Evaluator;

/** Computes the rows that are not marked in `nulls`. The same arguments must give the same result. */
export interface Kernel<V extends Operand = Vector> {
  (args: readonly V[], length: number, nulls: NullMask, allowance: Allowance): Vector;
  readonly takesConstants?: true;
}

/** Marks a kernel that reads constants in place, so that they are not filled out for it. */
export function withConstants<V extends Vector>(kernel: Kernel<Operand<V>>): Kernel<Operand<V>> {
  return Object.assign(kernel, { takesConstants: true as const });
}

/** For a function that is null wherever an argument is. */
export function strict<V extends Vector>(makeKernel: (call: Call) => Kernel<V>): Compiler {
  return (call, args) => applying(new KernelCall(call, makeKernel(call) as Kernel<Operand>, true), args);
}

/** For a function that is given nulls. Its kernel's mask holds only the rows that are not wanted. */
export function nullAware<V extends Vector>(makeKernel: (call: Call) => Kernel<V>): Compiler {
  return (call, args) => applying(new KernelCall(call, makeKernel(call) as Kernel<Operand>, false), args);
}

function applying(call: KernelCall, args: readonly Evaluator[]): Evaluator {
  return (frame, skip) =>
    call.apply(
      args.map((arg) => arg(frame, skip)),
      frame,
      skip,
    );
}

/** The evaluator, with its results written out row by row. */
export function flat<V extends Vector = Vector>(evaluate: Evaluator): (frame: Frame, skip: NullMask) => V {
  const flattener = new Flattener();
  return (frame, skip) => flattener.flatten(evaluate(frame, skip), frame.length) as V;
}

const isConstant = (vector: EncodedVector): vector is ConstantVector => vector.kind === 'constant';

/** Runs a kernel once for constants, once for each entry of a dictionary, and otherwise for each row. */
class KernelCall {
  private readonly flatteners: Flattener[] = [];
  private readonly nulls = new MaskOutput();
  private unused: MaskOutput | undefined;
  private nullResult: ConstantVector | undefined;
  private last: { args: readonly ConstantVector[]; result: ConstantVector } | undefined;

  constructor(
    private readonly call: Call,
    private readonly kernel: Kernel<Operand>,
    private readonly isStrict: boolean,
  ) {}

  apply(args: readonly EncodedVector[], frame: Frame, skip: NullMask): EncodedVector {
    if (this.isStrict && args.some(isNullConstant)) return this.allNull();
    const varying = args.filter((arg) => !isConstant(arg));
    if (varying.length === 0) return this.once(args as ConstantVector[], frame, skip);
    this.last = undefined;
    const [first] = varying;
    const isFew = varying.length === 1 && first.kind === 'dictionary' && 2 * first.size <= frame.length;
    return (isFew && this.perEntry(args, first, frame, skip)) || this.run(args, frame.length, skip, frame);
  }

  private allNull(): ConstantVector {
    this.nullResult ??= constantVector(vectorOfCells([null], this.call.type));
    return this.nullResult;
  }

  private once(args: readonly ConstantVector[], frame: Frame, skip: NullMask): ConstantVector {
    if (this.last?.args.every((arg, i) => arg === args[i])) return this.last.result;
    // A value that no row wants must raise no error.
    if (skip && !skip.subarray(0, frame.length).includes(0)) return this.allNull();
    this.last = { args, result: constantVector(this.run(args.map(storageOf), 1, null, frame)) };
    return this.last.result;
  }

  /** Undefined if the results of all the entries would be too large. */
  private perEntry(
    args: readonly EncodedVector[],
    { entries, size, indices }: DictionaryVector,
    { length, bytes, charge }: Frame,
    skip: NullMask,
  ): DictionaryVector | undefined {
    this.unused ??= new MaskOutput();
    const unused = this.unused.copyOf(null, size).fill(1, 0, size);
    for (let i = 0; i < length; i++) if (!skip?.[i]) unused[indices[i]] = 0;
    let isCut = false;
    const allowance: Allowance = { bytes, charge, cut: () => (isCut = true) };
    const operands = args.map((arg) => (isConstant(arg) ? arg : entries));
    const results = this.run(operands, size, unused, allowance);
    return isCut ? undefined : dictionaryVector(results, size, indices);
  }

  private run(args: readonly EncodedVector[], length: number, skip: NullMask, allowance: Allowance): Vector {
    const operands = args.map((arg, i) => {
      if (arg.kind !== 'dictionary' && (arg.kind !== 'constant' || this.kernel.takesConstants)) return arg;
      this.flatteners[i] ??= new Flattener();
      return this.flatteners[i].flatten(arg, length);
    });
    return this.kernel(operands, length, this.isStrict ? this.nulls.union(skip, operands, length) : skip, allowance);
  }
}

/** Remembers the last result, as a pattern argument is nearly always the same from row to row. */
export function lastResult<T>(make: (text: string) => T): (text: string) => T {
  let last: { text: string; result: T } | undefined;
  return (text) => {
    if (last?.text !== text) last = { text, result: make(text) };
    return last.result;
  };
}

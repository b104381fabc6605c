import { type KernelExports, KernelPool, type WasmKernel } from '../../base/kernels.js';

/** As in src/kernels/parquet. */
interface ParquetExports extends KernelExports {
  startBlock(): void;
  setBuffers(input: number, inputEnd: number, history: number, output: number, outputEnd: number): void;
  decodeSnappy(): void;
  decodeLz4(): void;
  inputPosition(): number;
  outputPosition(): number;
  pendingBytes(): number;
  farDistance(): number;
  skipMatch(): void;
  compressSnappy(input: number, length: number, output: number): number;
  encodeLevels(levels: number, count: number, bitWidth: number, output: number): number;
  encodeIndexes(indexes: number, count: number, bitWidth: number, output: number): number;
  packBooleans(values: number, count: number, output: number): number;
  buildDictionary(
    values: number,
    count: number,
    width: number,
    table: number,
    slots: number,
    dictionary: number,
    maxEntries: number,
    maxBytes: number,
    indexes: number,
  ): number;
  dictionaryEnd(): number;
  findBounds(values: number, end: number, width: number, order: number, result: number): void;
  cutPage(
    repetitions: number,
    definitions: number,
    entries: number,
    maxDefinition: number,
    values: number,
    width: number,
    maxEntries: number,
    maxBytes: number,
    result: number,
  ): void;
}

export type ParquetKernel = WasmKernel<ParquetExports>;
export const parquetKernels: KernelPool<ParquetExports> = new KernelPool('parquet');

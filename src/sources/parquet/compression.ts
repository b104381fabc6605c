// Decompresses a page in pieces, so that neither its real size nor the size that it claims decides the memory taken.
import { Readable } from 'node:stream';
import { brotliDecompressSync, createBrotliDecompress, createGunzip, gunzipSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { SpillwayError } from '../../base/errors.js';
import { discard } from '../../base/growth.js';
import { type ByteCursor, type RandomAccess, truncated } from './cursor.js';
import { parquetKernels } from './kernel.js';
import type { CompressionCodec } from './metadata.js';

/** Each is valid until the next is asked for. */
type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export const INPUT_BYTES = 64 * 1024;
const OUTPUT_BYTES = 2 ** 20;
/** Matches reach further back only in the Snappy of a few writers. */
const HISTORY_BYTES = 64 * 1024;
/** What a decompressor holds, apart from a zstd window. */
export const DECOMPRESSOR_BYTES: number = INPUT_BYTES + HISTORY_BYTES + OUTPUT_BYTES;
/** The most that the reference decoder accepts by default. */
const MAX_ZSTD_WINDOW = 2 ** 27;

const garbled = (): Error => new Error('a compressed page is garbled');
export const overlong = (): Error => new Error('a page is longer than its header says');

/** All that is left of `input`. */
export function* piecesOf(input: ByteCursor): Generator<Buffer> {
  while (input.left > 0) {
    const piece = input.peek(INPUT_BYTES);
    input.skip(piece.length);
    yield piece;
  }
}

/** `earlier` gives the pieces that have been yielded. */
function* decodeBlock(
  routine: 'decodeSnappy' | 'decodeLz4',
  input: ByteCursor,
  earlier: RandomAccess,
): Generator<Buffer> {
  const kernel = parquetKernels.acquire();
  const from = kernel.allocate(INPUT_BYTES + 16);
  const history = kernel.allocate(HISTORY_BYTES + OUTPUT_BYTES + 64);
  const limit = history + HISTORY_BYTES + OUTPUT_BYTES;
  const { call, bytes } = kernel;
  let [dropped, fresh, output] = [0, history, history];
  call.startBlock();
  while (input.left > 0 || call.pendingBytes() !== 0) {
    const piece = input.peek(INPUT_BYTES);
    bytes.set(piece, from);
    call.setBuffers(from, from + piece.length, history, output, limit);
    for (call[routine](); call.farDistance() !== 0; call[routine]()) {
      const at = call.outputPosition();
      const position = dropped + at - history - (call.farDistance() >>> 0);
      if (position < 0) throw garbled();
      earlier.readAt(position, bytes.subarray(at, at + call.pendingBytes()));
      call.skipMatch();
      if (call.outputPosition() >= limit) break;
    }
    if (call.inputPosition() === from && call.outputPosition() === output) throw garbled();
    input.skip(call.inputPosition() - from);
    output = call.outputPosition();
    if (output < limit) continue;
    yield bytes.subarray(fresh, output);
    bytes.copyWithin(history, output - HISTORY_BYTES, output);
    dropped += output - HISTORY_BYTES - history;
    fresh = output = history + HISTORY_BYTES;
  }
  yield bytes.subarray(fresh, output);
  parquetKernels.release(kernel);
}

/** The lengths of the blocks, if each has Hadoop's header. Writers disagree on whether the codec LZ4 has those. */
function hadoopBlocks(input: ByteCursor, size: number): number[] | undefined {
  const [start, stop] = [input.position, input.position + input.left];
  const lengths: number[] = [];
  let total = 0;
  while (input.left >= 8) {
    const at = input.advance(8);
    const length = input.view.getUint32(at + 4);
    total += input.view.getUint32(at);
    if (length === 0 || length > input.left) total = Infinity;
    if (total > size) break;
    lengths.push(length);
    input.skip(length);
  }
  const isFramed = input.left === 0 && total === size;
  input.seek(start, stop);
  return isFramed ? lengths : undefined;
}

function* decodeFramedLz4(input: ByteCursor, size: number, earlier: RandomAccess): Generator<Buffer> {
  const lengths = hadoopBlocks(input, size);
  if (!lengths) yield* decodeBlock('decodeLz4', input, earlier);
  for (const length of lengths ?? []) {
    input.seek(input.position + 8, input.position + 8 + length);
    yield* decodeBlock('decodeLz4', input, earlier);
  }
}

/** The header of a zstd frame, with a window no larger than the page needs: the decoder allocates what it says. */
function zstdFrameHeader(input: ByteCursor, size: number, reserve: (bytes: number) => void): Buffer {
  input.need(6);
  const flags = input.bytes[input.at + 4];
  const isOneSegment = (flags & 32) !== 0;
  const sizeBytes = [Number(isOneSegment), 2, 4, 8][flags >> 6];
  const at = input.advance(5 + Number(!isOneSegment) + [0, 1, 2, 4][flags & 3] + sizeBytes);
  const header = Buffer.from(input.bytes.subarray(at, input.at));
  const windowOf = (code: number): number => 2 ** (7 + (code >> 3)) * (8 + (code & 7));
  if (!isOneSegment) header[5] = Math.min(header[5], 8 * Math.max(0, Math.ceil(Math.log2(size)) - 10));
  const content = header.subarray(header.length - sizeBytes).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const window = isOneSegment ? content + (sizeBytes === 2 ? 256 : 0) : windowOf(header[5]);
  if (content > size || window > MAX_ZSTD_WINDOW) throw garbled();
  reserve(window);
  return header;
}

function* decodeZstd(input: ByteCursor, size: number, reserve: (bytes: number) => void): Generator<Uint8Array> {
  while (input.left > 0) {
    input.need(8);
    if (input.view.getUint32(input.at, true) >>> 4 === 0x184d2a5) {
      input.skip(4);
      input.skip(input.uint32());
      continue;
    }
    const header = zstdFrameHeader(input, size, reserve);
    const blocks: Uint8Array[] = [];
    const decoder = new Decompress((block) => blocks.push(block));
    // The decoder is given whole blocks, so that it never finds a frame's header on its own.
    for (let prefix = header, isLast = false; !isLast; prefix = header.subarray(0, 0)) {
      input.need(3);
      const word = input.bytes.readUIntLE(input.at, 3);
      isLast = (word & 1) === 1;
      const length = 3 + (((word >> 1) & 3) === 1 ? 1 : word >> 3) + (isLast ? header[4] & 4 : 0);
      const at = input.advance(length);
      const stored = Buffer.concat([prefix, input.bytes.subarray(at, at + length)]);
      decoder.push(stored, isLast);
      for (const block of blocks.splice(0)) {
        yield block;
        discard(block);
      }
    }
  }
}

async function* decodeWithZlib(codec: 'GZIP' | 'BROTLI', input: ByteCursor, size: number): AsyncGenerator<Buffer> {
  if (size <= OUTPUT_BYTES && input.left <= OUTPUT_BYTES) {
    const options = { maxOutputLength: size, chunkSize: Math.max(64, size + 1) };
    let page: Buffer;
    try {
      page = (codec === 'GZIP' ? gunzipSync : brotliDecompressSync)(input.peek(input.left), options);
    } catch (error) {
      throw error instanceof RangeError ? overlong() : error;
    }
    yield page;
    discard(page);
    return;
  }
  const copies = function* (): Generator<Buffer> {
    for (const piece of piecesOf(input)) yield Buffer.from(piece);
  };
  const stored = Readable.from(copies(), { highWaterMark: 1 });
  const decoder = (codec === 'GZIP' ? createGunzip : createBrotliDecompress)({ chunkSize: INPUT_BYTES });
  try {
    yield* stored.on('error', (error) => decoder.destroy(error)).pipe(decoder);
  } finally {
    stored.destroy();
  }
}

/**
 * What is left of `input`, which should decompress to `size` bytes; the caller checks that. `earlier` gives the pieces
 * so far, and `reserve` is told of any further memory before it is taken.
 */
export function decompressPage(
  codec: CompressionCodec,
  input: ByteCursor,
  size: number,
  earlier: RandomAccess,
  reserve: (bytes: number) => void,
): Pieces {
  switch (codec) {
    case 'UNCOMPRESSED':
      return piecesOf(input);
    case 'SNAPPY':
      if (input.varint() !== size) throw truncated();
      return decodeBlock('decodeSnappy', input, earlier);
    case 'LZ4_RAW':
      return decodeBlock('decodeLz4', input, earlier);
    case 'LZ4':
      return decodeFramedLz4(input, size, earlier);
    case 'ZSTD':
      return decodeZstd(input, size, reserve);
    case 'GZIP':
    case 'BROTLI':
      return decodeWithZlib(codec, input, size);
    default:
      throw new SpillwayError('UNSUPPORTED', `its compression, ${codec}, cannot be read. Write it with Snappy or zstd`);
  }
}

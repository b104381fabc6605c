// Node and driver.py talk in frames: a kind (u8), a length (u32, big-endian), then that many bytes.
import { SpillwayError } from '../../base/errors.js';

export const FRAME = {
  /** JSON. To a task: what to do. */
  task: 0,
  /** A Label, the first and last keys of its block, then a page of the shuffle. */
  page: 1,
  /** To a task: shuffle and partition (u32 each), whether it is the upper end (u8), then a bound of its key range. */
  bound: 2,
  /** Bytes of the job's output. */
  chunk: 3,
  /** JSON: a PortableError. */
  error: 4,
  /** JSON: a Report. It closes the stream; without it, whatever came before is incomplete. */
  end: 5,
} as const;

export interface Message {
  readonly kind: number;
  readonly body: Buffer;
}

/** Where a page belongs. A task fills in its bucket and size, and the driver the rest. */
export interface Label {
  readonly shuffle: number;
  readonly partition: number;
  readonly side: number;
  readonly writer: number;
  readonly bucket: number;
  readonly records: number;
  readonly firstKeyBytes: number;
  readonly lastKeyBytes: number;
}

const LABEL_FIELDS = [
  'shuffle',
  'partition',
  'side',
  'writer',
  'bucket',
  'records',
  'firstKeyBytes',
  'lastKeyBytes',
] as const;
const HEAD_BYTES = 5;

export function frame(kind: number, ...pieces: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(HEAD_BYTES, kind), ...pieces]);
  bytes.writeUInt32BE(bytes.length - HEAD_BYTES, 1);
  return bytes;
}

export function jsonFrame(kind: number, value: unknown): Buffer {
  return frame(kind, Buffer.from(JSON.stringify(value)));
}

export function labelBytes(label: Partial<Label>): Buffer {
  const bytes = Buffer.alloc(4 * LABEL_FIELDS.length);
  for (const [i, field] of LABEL_FIELDS.entries()) bytes.writeUInt32BE(label[field] ?? 0, 4 * i);
  return bytes;
}

export function parsePage(body: Buffer): { label: Label; page: Buffer } {
  const label = Object.fromEntries(LABEL_FIELDS.map((field, i) => [field, body.readUInt32BE(4 * i)])) as Record<
    keyof Label,
    number
  >;
  return { label, page: body.subarray(4 * LABEL_FIELDS.length + label.firstKeyBytes + label.lastKeyBytes) };
}

export async function* readFrames(input: AsyncIterable<Buffer>): AsyncGenerator<Message, void> {
  let pieces: Buffer[] = [];
  let held = 0;
  let needed = HEAD_BYTES;
  for await (const piece of input) {
    pieces.push(piece);
    held += piece.length;
    if (held < needed) continue;
    let bytes = Buffer.concat(pieces);
    for (;;) {
      needed = HEAD_BYTES + (bytes.length < HEAD_BYTES ? 0 : bytes.readUInt32BE(1));
      if (bytes.length < needed) break;
      yield { kind: bytes[0], body: bytes.subarray(HEAD_BYTES, needed) };
      bytes = bytes.subarray(needed);
    }
    pieces = [bytes];
    held = bytes.length;
  }
}

export function clusterFailed(message: string, cause?: unknown): SpillwayError {
  return new SpillwayError('CLUSTER_FAILED', message, { cause });
}

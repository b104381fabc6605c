// Where output goes, and whether it is compressed on the way.
import { Writable } from 'node:stream';
import type { WritableStream } from 'node:stream/web';
import { fileURLToPath } from 'node:url';
import { preview, SpillwayError } from '../base/errors.js';
import { checkOptions, type OptionRule, oneOf, SWITCH } from '../base/option-rules.js';

/** A path, '-' for standard output, or a stream of bytes. */
export type Destination = string | NodeJS.WritableStream;

/** A destination, a file URL or a web stream. */
export type AnyDestination = Destination | URL | WritableStream<Uint8Array>;

export function toDestination(given: AnyDestination): Destination {
  if (given instanceof URL && given.protocol === 'file:') return fileURLToPath(given);
  const isWeb = typeof (given as WritableStream | undefined)?.getWriter === 'function';
  return isWeb ? Writable.fromWeb(given as WritableStream) : (given as Destination);
}

export function checkDestination(destination: Destination): void {
  if (typeof destination === 'string' ? destination !== '' : typeof destination?.write === 'function') return;
  throw new SpillwayError('INVALID_ARGUMENT', `Expected a path or a writable stream, not ${preview(destination)}`);
}

export interface CompressionOptions {
  /** Default: true for a path that ends in `.gz`. */
  gzip?: boolean;
  /** Spark's way to say `gzip`. */
  compression?: 'gzip' | 'none';
}

export const COMPRESSION_RULES: Record<keyof CompressionOptions, OptionRule> = {
  gzip: SWITCH,
  compression: oneOf('gzip', 'none'),
};

/** What the options say, or else the destination's name. */
export function wantsGzip(destination: Destination, { gzip, compression }: CompressionOptions): boolean {
  const given = checkOptions<CompressionOptions>({ gzip, compression }, COMPRESSION_RULES, 'write');
  if (given.gzip !== undefined) return given.gzip;
  return given.compression
    ? given.compression === 'gzip'
    : typeof destination === 'string' && /\.gz$/i.test(destination);
}

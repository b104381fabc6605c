import type { ReadableStream } from 'node:stream/web';

export const isWebStream = (value: unknown): value is ReadableStream =>
  typeof (value as ReadableStream | undefined)?.getReader === 'function';

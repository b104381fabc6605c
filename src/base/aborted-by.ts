import { addAbortSignal, type Stream } from 'node:stream';

/** Has `signal` destroy `stream`. If it has fired already, not at once: Node 24 refuses to pipe to a destroyed stream. */
export function abortedBy<S extends Stream>(signal: AbortSignal | undefined, stream: S): S {
  if (signal?.aborted) process.nextTick(addAbortSignal, signal, stream);
  else if (signal) addAbortSignal(signal, stream);
  return stream;
}

import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SpillwayError, systemCause } from '../base/errors.js';

interface SpoolFile {
  readonly fd: number;
  append(bytes: Uint8Array): unknown;
  close(): void;
}

/** A job's own temporary files, which a task has and a lone stream does not. */
export interface HasSpillSpace {
  readonly spill?: { open(): SpoolFile };
}

function attempt<T>(action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof SpillwayError) throw cause;
    throw new SpillwayError('SPILL_FAILED', `Cannot use a temporary file in ${tmpdir()}: ${systemCause(cause)}`, {
      cause,
    });
  }
}

function namelessFile(): SpoolFile {
  const path = join(tmpdir(), `spillway-${process.pid}-${Math.random().toString(36).slice(2)}.spool`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return { fd, append: (bytes) => writeFileSync(fd, bytes), close: () => closeSync(fd) };
}

/** Bytes set aside on disk, for a format that cannot be read or written in one pass. */
export class Spool {
  size = 0;
  private readonly file: SpoolFile;

  constructor({ spill }: HasSpillSpace = {}) {
    this.file = attempt(() => spill?.open() ?? namelessFile());
  }

  append(bytes: Uint8Array): void {
    attempt(() => this.file.append(bytes));
    this.size += bytes.length;
  }

  read(start: number, end: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(end - start);
    if (attempt(() => readSync(this.file.fd, bytes, 0, bytes.length, start)) === bytes.length) return bytes;
    throw new SpillwayError('SPILL_CORRUPT', 'A temporary file is shorter than what was written to it');
  }

  close(): void {
    this.file.close();
  }
}

import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { SpillwayError, systemCause } from '../base/errors.js';
import { formatSize } from '../base/sizes.js';
import type { Settings } from './settings.js';

/** The temporary files of one thread of a job. */
export class SpillSpace {
  private readonly files = new Set<SpillFile>();
  private closed = false;

  /** `usage[0]` is the number of bytes that the job's threads have on disk. */
  constructor(
    private readonly settings: Pick<Settings, 'tmpDir' | 'maxSpill'>,
    readonly usage: BigInt64Array = new BigInt64Array(new SharedArrayBuffer(8)),
  ) {}

  /** The file is unlinked at once, so nothing is left of it however the process ends. */
  open(folder: string = this.settings.tmpDir): SpillFile {
    if (this.closed) throw new SpillwayError('SPILL_FAILED', 'cannot spill: the job has ended');
    const path = join(folder, `spillway-${process.pid}-${Math.random().toString(36).slice(2)}.spill`);
    try {
      const file = new SpillFile(openSync(path, 'wx+', 0o600), folder, this);
      this.files.add(file);
      unlinkSync(path);
      return file;
    } catch (error) {
      throw spillFailed(folder, error);
    }
  }

  reserve(bytes: number): void {
    const { maxSpill } = this.settings;
    if (Number(Atomics.add(this.usage, 0, BigInt(bytes))) + bytes <= maxSpill) return;
    const fix = 'raise maxSpill (--max-spill) or memory (--memory)';
    throw new SpillwayError('SPILL_LIMIT', `the job needs more than ${formatSize(maxSpill)} of spill space; ${fix}`);
  }

  remove(file: SpillFile): void {
    if (!this.files.delete(file)) return;
    Atomics.sub(this.usage, 0, BigInt(file.size));
    closeSync(file.fd);
  }

  close(): void {
    this.closed = true;
    for (const file of this.files) this.remove(file);
  }

  holds(file: SpillFile): boolean {
    return this.files.has(file);
  }
}

export class SpillFile {
  size = 0;

  constructor(
    readonly fd: number,
    private readonly folder: string,
    private readonly space: SpillSpace,
  ) {}

  /** Returns the offset at which the bytes went. */
  append(bytes: Uint8Array): number {
    const offset = this.size;
    this.size += bytes.length;
    this.space.reserve(bytes.length);
    this.writeAt(offset, bytes);
    return offset;
  }

  writeAt(offset: number, bytes: Uint8Array): void {
    // An abandoned operator may still be running, and by now the descriptor may be another file's.
    if (!this.space.holds(this)) throw new SpillwayError('SPILL_FAILED', 'cannot spill: the job has ended');
    try {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.fd, bytes, done, bytes.length - done, offset + done);
    } catch (error) {
      throw spillFailed(this.folder, error);
    }
  }

  close(): void {
    this.space.remove(this);
  }
}

/** Fills `target` from a spill file, which may be another thread's. Returns false if the file ends first. */
export function readSpilled(fd: number, offset: number, target: Uint8Array): boolean {
  try {
    for (let done = 0; done < target.length; ) {
      const count = readSync(fd, target, done, target.length - done, offset + done);
      if (count === 0) return false;
      done += count;
    }
    return true;
  } catch (error) {
    throw new SpillwayError('SPILL_FAILED', `cannot read a spill file: ${systemCause(error)}`, { cause: error });
  }
}

function spillFailed(folder: string, cause: unknown): SpillwayError {
  const fix = 'choose another folder with tmpDir (--tmp-dir)';
  return new SpillwayError('SPILL_FAILED', `cannot spill to ${folder}: ${systemCause(cause)}; ${fix}`, { cause });
}

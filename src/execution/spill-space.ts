// Temporary files. Nothing else in the project makes one.
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { SpillwayError, systemCause } from '../base/errors.js';
import { formatSize } from '../base/sizes.js';
import type { Settings } from './settings.js';
import { defaultTempFolder } from './temp-folder.js';

/** The temporary files of one thread of a job. */
export class SpillSpace {
  private readonly files = new Set<SpillFile>();
  private folder: string | undefined;
  private closed = false;

  /** `usage[0]` is the number of bytes that the job's threads have on disk. */
  constructor(
    private readonly settings: Pick<Settings, 'tmpDir' | 'maxSpill' | 'onWarning'>,
    readonly usage: BigInt64Array = new BigInt64Array(new SharedArrayBuffer(8)),
  ) {}

  /** The file is unlinked at once, so nothing is left of it however the process ends. */
  open(): SpillFile {
    if (this.closed) throw jobEnded();
    this.folder ??= this.settings.tmpDir ?? this.defaultFolder();
    const path = join(this.folder, `spillway-${process.pid}-${Math.random().toString(36).slice(2)}.spill`);
    try {
      const file = new SpillFile(openSync(path, 'wx+', 0o600), this.folder, this);
      this.files.add(file);
      unlinkSync(path);
      return file;
    } catch (error) {
      throw spillFailed(this.folder, error);
    }
  }

  /** Takes over a file that was written before the job began: it counts towards `maxSpill`, and ends with the job. */
  adopt(file: SpillFile): void {
    file.space.forget(file);
    file.space = this;
    this.files.add(file);
    this.charge(file.size);
  }

  charge(bytes: number): void {
    const { maxSpill } = this.settings;
    if (Number(Atomics.add(this.usage, 0, BigInt(bytes))) + bytes <= maxSpill) return;
    const fix = 'raise maxSpill (--max-spill) or memory (--memory)';
    throw new SpillwayError('SPILL_LIMIT', `the job needs more than ${formatSize(maxSpill)} of spill space; ${fix}`);
  }

  remove(file: SpillFile): void {
    if (this.forget(file)) closeSync(file.fd);
  }

  close(): void {
    this.closed = true;
    for (const file of this.files) this.remove(file);
  }

  holds(file: SpillFile): boolean {
    return this.files.has(file);
  }

  private forget(file: SpillFile): boolean {
    if (!this.files.delete(file)) return false;
    Atomics.sub(this.usage, 0, BigInt(file.size));
    return true;
  }

  private defaultFolder(): string {
    const { path, isInMemory } = defaultTempFolder();
    const fix = 'choose a folder on disk with tmpDir (--tmp-dir)';
    if (isInMemory) this.settings.onWarning(`${path} is a tmpfs, so what is spilled there still takes memory; ${fix}`);
    return path;
  }
}

export class SpillFile {
  size = 0;

  constructor(
    readonly fd: number,
    private readonly folder: string,
    public space: SpillSpace,
  ) {}

  /** Returns the offset at which the bytes went. */
  append(bytes: Uint8Array): number {
    const offset = this.size;
    this.size += bytes.length;
    this.space.charge(bytes.length);
    this.writeAt(offset, bytes);
    return offset;
  }

  writeAt(offset: number, bytes: Uint8Array): void {
    this.assertOpen();
    try {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.fd, bytes, done, bytes.length - done, offset + done);
    } catch (error) {
      throw spillFailed(this.folder, error);
    }
  }

  /** A copy of the bytes from `start` up to `end`. */
  read(start: number, end: number): Uint8Array<ArrayBuffer> {
    this.assertOpen();
    const bytes = new Uint8Array(end - start);
    if (!readSpilled(this.fd, start, bytes)) throw spillDamaged();
    return bytes;
  }

  close(): void {
    this.space.remove(this);
  }

  /** An abandoned operator may still be running, and by now the descriptor may be another file's. */
  private assertOpen(): void {
    if (!this.space.holds(this)) throw jobEnded();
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

export function spillDamaged(): SpillwayError {
  const fix = 'check the disk under tmpDir (--tmp-dir) and run the job again';
  return new SpillwayError('SPILL_CORRUPT', `a spill file is damaged or truncated; ${fix}`);
}

const jobEnded = (): SpillwayError => new SpillwayError('SPILL_FAILED', 'cannot spill: the job has ended');

function spillFailed(folder: string, cause: unknown): SpillwayError {
  const fix = 'choose another folder with tmpDir (--tmp-dir)';
  return new SpillwayError('SPILL_FAILED', `cannot spill to ${folder}: ${systemCause(cause)}; ${fix}`, { cause });
}

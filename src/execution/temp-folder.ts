import { accessSync, constants, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';

/** Linux's numbers for tmpfs and ramfs. */
const MEMORY_FILE_SYSTEMS = [0x01021994, 0x858458f6];
/** The usual place for large temporary files where /tmp is in memory. */
const DISK_FOLDER = '/var/tmp';

export interface TempFolder {
  readonly path: string;
  /** Whether its files take RAM, so that spilling there frees none. */
  readonly isInMemory: boolean;
}

/** The system's temporary folder; or `onDisk`, if that is in memory and the user has not chosen it with TMPDIR. */
export function defaultTempFolder(system: string = tmpdir(), onDisk: string = DISK_FOLDER): TempFolder {
  if (!isInMemory(system)) return { path: system, isInMemory: false };
  const isChosen = process.env.TMPDIR !== undefined && system !== '/tmp';
  if (!isChosen && isWritable(onDisk) && !isInMemory(onDisk)) return { path: onDisk, isInMemory: false };
  return { path: system, isInMemory: true };
}

function isInMemory(folder: string): boolean {
  try {
    return process.platform === 'linux' && MEMORY_FILE_SYSTEMS.includes(statfsSync(folder).type);
  } catch {
    // Opening a file there will say what is wrong.
    return false;
  }
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

// A file that is written under a hidden name beside its own, and renamed once it is whole.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { syncFile, syncFolder } from './sync.js';

const NAME = /^\.spillway-([0-9a-z]+)-(\d+)-[0-9a-z]+\.tmp$/;
const unfinished = new Set<PendingFile>();
const sweptFolders = new Set<string>();

function discardAll(): void {
  for (const file of unfinished) file.discard();
}

/** Process ids mean something only on one machine, and in one of its containers. */
function machineTag(): string {
  let identity = hostname();
  try {
    identity += readlinkSync('/proc/self/ns/pid');
  } catch {
    // Only Linux has namespaces.
  }
  return [...identity].reduce((hash, char) => (hash * 33 + char.charCodeAt(0)) % 2 ** 40, 5381).toString(36);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Removes what killed processes left behind. A folder may be huge, so one process lists it only now and then. */
function sweep(folder: string, machine: string): void {
  if (sweptFolders.has(folder)) return;
  sweptFolders.add(folder);
  setTimeout(() => sweptFolders.delete(folder), 1000).unref();
  try {
    for (const name of readdirSync(folder)) {
      const [, tag, pid] = NAME.exec(name) ?? [];
      if (tag === machine && !isAlive(Number(pid))) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // What cannot be listed or removed is not this job's concern.
  }
}

/** Where a path leads, even through a link whose target is yet to be made. */
function followLinks(path: string): string {
  let current = path;
  for (let hops = 0; hops < 40 && lstatSync(current, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    current = resolve(realpathSync(dirname(current)), readlinkSync(current));
  }
  return join(realpathSync.native(dirname(current)), basename(current));
}

export class PendingFile {
  readonly fd: number;
  private readonly target: string;
  private readonly temporary: string;
  private isOpen = true;

  /** `earlier` describes the file that is to be replaced, if there is one. */
  constructor(path: string, earlier: Stats | undefined) {
    this.target = followLinks(path);
    if (earlier) accessSync(this.target, constants.W_OK);
    const machine = machineTag();
    const folder = dirname(this.target);
    sweep(folder, machine);
    this.temporary = join(folder, `.spillway-${machine}-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    this.fd = openSync(this.temporary, 'wx', earlier ? 0o600 : 0o666);
    if (unfinished.size === 0) process.on('exit', discardAll);
    unfinished.add(this);
    if (earlier) this.inherit(earlier);
  }

  private inherit({ uid, gid, mode }: Stats): void {
    for (const change of [() => fchownSync(this.fd, uid, gid), () => fchmodSync(this.fd, mode & 0o7777)]) {
      try {
        change();
      } catch {
        // Only root may give a file away, and some file systems have no modes.
      }
    }
  }

  /** Removes the file at once. A write may be under way, so the descriptor is left for `close`. */
  discard(): void {
    if (!this.forget()) return;
    rmSync(this.temporary, { force: true });
  }

  commit(): void {
    syncFile(this.fd);
    this.close();
    renameSync(this.temporary, this.target);
    this.forget();
    syncFolder(dirname(this.target));
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.fd);
  }

  private forget(): boolean {
    const wasUnfinished = unfinished.delete(this);
    if (unfinished.size === 0) process.removeListener('exit', discardAll);
    return wasUnfinished;
  }
}

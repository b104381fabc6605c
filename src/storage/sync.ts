// Makes what has been written survive a power cut.
import { closeSync, fdatasync, fsyncSync, openSync } from 'node:fs';

/** Some file systems cannot sync, and there is nothing better to do on them. */
const isUnsupported = (error: unknown): boolean =>
  /^(EINVAL|ENOTSUP|ENOSYS)$/.test(String((error as NodeJS.ErrnoException).code));

export function syncFile(fd: number): void {
  try {
    fsyncSync(fd);
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  }
}

/** The same off this thread, for a file that is still being written. */
export function syncInBackground(fd: number): Promise<void> {
  return new Promise((resolve, reject) =>
    fdatasync(fd, (error) => (error && !isUnsupported(error) ? reject(error) : resolve())),
  );
}

/** Makes a rename in a folder last. Without it the earlier file may come back, whole, so a failure is no fault. */
export function syncFolder(path: string): void {
  try {
    const fd = openSync(path, 'r');
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
  } catch {
    // Windows cannot open a folder, and elsewhere one may be writable but not readable.
  }
}

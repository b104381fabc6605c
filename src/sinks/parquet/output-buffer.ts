const CHUNK_BYTES = 256 * 1024;

/** Cuts a file's bytes into chunks that can be handed on. */
export class OutputBuffer {
  /** How many bytes have been written. */
  position = 0;
  private readonly full: Uint8Array[] = [];
  private chunk: Uint8Array = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  private filled = 0;

  write(bytes: Uint8Array): void {
    this.position += bytes.length;
    for (let from = 0; from < bytes.length; ) {
      const count = Math.min(bytes.length - from, CHUNK_BYTES - this.filled);
      this.chunk.set(count === bytes.length ? bytes : bytes.subarray(from, from + count), this.filled);
      from += count;
      this.filled += count;
      if (this.filled < CHUNK_BYTES) continue;
      this.full.push(this.chunk);
      this.chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
      this.filled = 0;
    }
  }

  get hasFull(): boolean {
    return this.full.length > 0;
  }

  takeFull(): Uint8Array[] {
    return this.full.splice(0);
  }

  takeAll(): Uint8Array[] {
    return [...this.takeFull(), new Uint8Array(this.chunk.subarray(0, this.filled))];
  }
}

import { type Chain, PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { Partitioner } from '../../shuffle/partitioner.js';
import type { Records } from '../../shuffle/record-batch.js';

/** A spill file with one chain for each window, however often that is written to. */
class WindowFile extends PageStore {
  readonly chains = new Map<number, Chain>();
  hasWaste = false;
  /** The window that is being written. */
  window = 0;

  override newChain(): Chain {
    const chain = this.chains.get(this.window) ?? super.newChain();
    this.chains.set(this.window, chain);
    return chain;
  }
}

/**
 * The partial states of open windows, in two files at most. Once a file holds a closed window, writing moves on to
 * a second, so that the first is freed with its last window and an endless job does not fill the disk.
 */
export class WindowFiles {
  private files: WindowFile[] = [];

  constructor(private readonly task: Task) {}

  /** Counts a spill, for the writes that follow. */
  begin(): void {
    const { files } = this;
    if (files.length === 0 || (files.length === 1 && files[0].hasWaste)) files.push(new WindowFile(this.task, 0));
    files[files.length - 1].spill();
  }

  write(window: number, states: Iterable<Records>, limit: number): void {
    const file = this.files[this.files.length - 1];
    file.window = window;
    const output = new Partitioner(file, 1, limit);
    for (const records of states) output.write(records);
    output.finish();
  }

  /** In the order that they were written. */
  chainsOf(window: number): Chain[] {
    return this.files.flatMap(({ chains }) => chains.get(window) ?? []);
  }

  free(window: number): void {
    for (const file of this.files) {
      if (file.chains.delete(window)) file.hasWaste = true;
      if (file.chains.size === 0) file.close();
    }
    this.files = this.files.filter(({ chains }) => chains.size > 0);
  }

  close(): void {
    for (const file of this.files) file.close();
  }
}

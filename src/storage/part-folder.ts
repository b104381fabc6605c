import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { SpillwayError, systemCause } from '../base/errors.js';
import { syncFolder } from './sync.js';

const isPart = (name: string): boolean => /^part-\d{5,}/.test(name);
const SUCCESS = '_SUCCESS';

/** A folder of part files, which tasks fill under another name and which appears only when all have succeeded. */
export class PartFolder {
  readonly staging: string;
  private readonly target: string;

  constructor(private readonly name: string) {
    this.target = resolve(name);
    this.staging = join(
      dirname(this.target),
      `.${basename(this.target)}.spillway-parts-${Math.random().toString(36).slice(2)}`,
    );
    this.attempt(() => {
      this.assertReplaceable();
      mkdirSync(this.staging);
    });
  }

  commit(): void {
    this.attempt(() => {
      // What attempts that were killed left behind.
      for (const name of readdirSync(this.staging)) if (!isPart(name)) rmSync(join(this.staging, name));
      writeFileSync(join(this.staging, SUCCESS), '');
      syncFolder(this.staging);
      this.assertReplaceable();
      const earlier = `${this.staging}-earlier`;
      if (existsSync(this.target)) renameSync(this.target, earlier);
      renameSync(this.staging, this.target);
      syncFolder(dirname(this.target));
      rmSync(earlier, { recursive: true, force: true });
    });
  }

  /** Removes whatever was not committed. */
  close(): void {
    rmSync(this.staging, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Only the output of an earlier job is ever deleted. */
  private assertReplaceable(): void {
    if (!existsSync(this.target)) return;
    if (
      statSync(this.target).isDirectory() &&
      readdirSync(this.target).every((name) => isPart(name) || name === SUCCESS)
    )
      return;
    const problem = `with --master, -o names a folder of part files, but ${this.name} exists and holds something else`;
    throw new SpillwayError('WRITE_FAILED', `${problem}; remove it or choose another name`);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (cause) {
      if (cause instanceof SpillwayError) throw cause;
      throw new SpillwayError('WRITE_FAILED', `cannot write ${this.name}: ${systemCause(cause)}`, { cause });
    }
  }
}

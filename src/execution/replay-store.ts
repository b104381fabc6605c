import type { Batches } from '../base/batches.js';
import { type Chain, type PageOwner, PageStore } from './page-store.js';

/** How batches of one kind become pages, and come back. */
export interface PageFormat<B> {
  /** Its open page may take a small part of `limit`. */
  writer(store: PageStore, limit: number): PageWriter<B>;
  read(chain: Chain): Iterable<B>;
  /** Given for batches that may stay in memory as they are. They are then encoded only if they must go to disk. */
  sizeOf?(batch: B): number;
}

export interface PageWriter<B> {
  /** The pages that are full. */
  readonly chain: Chain;
  write(batch: B): void;
  /** Adds the open page to the chain. */
  finish(): void;
}

/** The batches that were appended between two cuts: those kept as they were, and then those in pages. */
interface Segment<B> {
  readonly kept: B[];
  writer?: PageWriter<B>;
}

export interface ReplayOptions {
  /** The name of its reservation. Without one, the owner's own reservation must cover what it holds. */
  readonly name?: string;
  /** How much may stay in memory. */
  readonly allowance: number;
  /** What the size of its pages goes by. Default: the allowance. */
  readonly limit?: number;
}

/** The one store for batches that are read again: in memory up to an allowance, and beyond that in a spill file. */
export class ReplayStore<B> {
  private readonly pages: PageStore;
  private readonly segments: Segment<B>[] = [];
  private open: Segment<B> = { kept: [] };
  private keptBytes = 0;
  private isOverflowing = false;
  /** An input that has been read only in part. */
  private unread: AsyncIterator<B> | undefined;

  constructor(
    owner: PageOwner,
    private readonly format: PageFormat<B>,
    private readonly options: ReplayOptions,
  ) {
    this.pages = new PageStore(owner, format.sizeOf ? 0 : options.allowance, options.name);
  }

  get memoryBytes(): number {
    return this.keptBytes + this.pages.memoryBytes;
  }

  /** The pages of all segments, the open one included. */
  get chains(): Chain[] {
    return [...this.segments, this.open].flatMap(({ writer }) => writer?.chain ?? []);
  }

  get segmentCount(): number {
    return this.segments.length;
  }

  /** `mayKeep` is asked before the store comes to hold that many bytes of batches as they are. */
  append(batch: B, mayKeep = (bytes: number): boolean => bytes <= this.options.allowance): void {
    const { format, options, open } = this;
    if (format.sizeOf && !this.isOverflowing) {
      const bytes = this.keptBytes + format.sizeOf(batch);
      this.isOverflowing = !mayKeep(bytes);
      if (!this.isOverflowing) {
        this.keptBytes = bytes;
        open.kept.push(batch);
        return;
      }
    }
    open.writer ??= format.writer(this.pages, options.limit ?? options.allowance);
    open.writer.write(batch);
  }

  /** Ends a segment, which can then be replayed. Returns its number. */
  cut(): number {
    this.open.writer?.finish();
    const segment = this.open;
    this.open = { kept: [] };
    return this.segments.push(segment) - 1;
  }

  /** May be called any number of times. */
  *replay(segment: number): Generator<B, void> {
    const { kept, writer } = this.segments[segment];
    yield* kept;
    if (writer) yield* this.format.read(writer.chain);
  }

  /** Stores `input` for as long as `fits` agrees, to learn whether it is small. Says whether all of it fits. */
  async readAhead(input: Batches<B>, fits: () => boolean): Promise<boolean> {
    this.unread = input[Symbol.asyncIterator]();
    while (this.unread && fits()) {
      const step: IteratorResult<B> = await this.unread.next();
      if (step.done) this.unread = undefined;
      else this.append(step.value);
    }
    this.cut();
    return !this.unread && fits();
  }

  /** What is stored, which is then freed, and after it what `readAhead` left unread. */
  async *drain(): AsyncGenerator<B, void> {
    for (let segment = 0; segment < this.segments.length; segment++) yield* this.replay(segment);
    this.free();
    while (this.unread) {
      const step = await this.unread.next();
      if (step.done) this.unread = undefined;
      else yield step.value;
    }
  }

  /** Frees the memory and the file. */
  free(): void {
    this.pages.close();
    for (const { kept } of [...this.segments, this.open]) kept.length = 0;
    this.keptBytes = 0;
  }

  /** Also ends an input that `readAhead` left unread. */
  async close(): Promise<void> {
    this.free();
    await this.unread?.return?.();
  }
}

import type { Readable, Writable } from 'node:stream';
import type { Inbox } from './inbox.js';

const pumps = new WeakMap<object, Pump>();

/** One of our own streams that another is piped to. */
interface Outlet {
  readonly sink: Writable;
  /** Starts the sink's work, and gives the inbox that its writes go to. */
  open(): Inbox<unknown>;
}

/** Lets a Pump that is piped to `sink` fill its inbox directly. `push` and `write` cost more than most operators do. */
export function takeDirectly(sink: Writable, open: Outlet['open']): void {
  sink.on('pipe', (source) => pumps.get(source)?.connect({ sink, open }));
  sink.on('unpipe', (source) => pumps.get(source)?.connect(undefined));
}

/** Pushes batches into a Readable, one record per chunk, as fast as it asks for them. */
export class Pump {
  /** Whether the stream has asked for more since the last push began, as it may from within that push. */
  private isWanted = false;
  private resume: (() => void) | undefined;
  private outlet: Outlet | undefined;

  /** `check` may refuse a record by throwing. */
  constructor(
    private readonly stream: Readable,
    private readonly check?: (record: unknown) => void,
  ) {
    pumps.set(stream, this);
  }

  connect(outlet: Outlet | undefined): void {
    this.outlet = outlet;
    this.wake();
  }

  /** Resolves once the stream has taken `batch` and wants more, or has been destroyed. */
  async push(batch: readonly unknown[]): Promise<void> {
    const { stream } = this;
    let i = 0;
    for (let inbox = this.directInbox(); inbox && i < batch.length; inbox = this.directInbox()) {
      i = this.fill(inbox, batch, i);
      if (!inbox.isFull) continue;
      inbox.onRoom(() => this.wake());
      await this.demand();
    }
    for (; i < batch.length && !stream.destroyed; i++) {
      this.check?.(batch[i]);
      this.isWanted = false;
      if (!stream.push(batch[i]) && !this.isWanted && !stream.destroyed) await this.demand();
    }
  }

  /** To be called when the stream is read or destroyed. */
  wake(): void {
    this.isWanted = true;
    this.resume?.();
    this.resume = undefined;
  }

  /** Only where nobody could tell the difference: no record is on its way, and no one else is listening. */
  private directInbox(): Inbox<unknown> | undefined {
    const { stream, outlet } = this;
    if (!outlet || stream.destroyed || !stream.readableFlowing || stream.listenerCount('data') !== 1) return undefined;
    const isClear = stream.readableLength === 0 && outlet.sink.writableLength === 0 && !outlet.sink.writableCorked;
    return isClear && outlet.sink.writable ? outlet.open() : undefined;
  }

  private fill(inbox: Inbox<unknown>, batch: readonly unknown[], from: number): number {
    let i = from;
    for (let hasRoom = !inbox.isFull; hasRoom && i < batch.length; i++) {
      this.check?.(batch[i]);
      hasRoom = inbox.put(batch[i]);
    }
    return i;
  }

  private demand(): Promise<void> {
    return new Promise((resolve) => {
      this.resume = resolve;
    });
  }
}

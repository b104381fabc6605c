/** Lets code wait until something that it cannot see from where it is has changed. */
export class Condition {
  private waiters: (() => void)[] = [];

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.waiters.push(resolve));
  }

  notifyAll(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}

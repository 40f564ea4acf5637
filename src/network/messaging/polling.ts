/** Several times what it costs to put a thread to sleep and wake it. */
const POLL_MILLISECONDS = 0.25;
const MOST_SKIPPED = 63;

/**
 * Keeps a thread's event loop turning for a moment after it has sent or taken a message, since the next often follows
 * within microseconds. Each poll that finds nothing doubles the number that are skipped, so little is wasted where
 * waits are long or other programs want the cores.
 */
export class Polling {
  private isPolling = false;
  private hasNews = false;
  /** Nothing until the thread has finished what it was computing. */
  private end?: number;
  private penalty = 0;
  private skipped = 0;

  /** Call it with every message to or from another thread. */
  prolong(): void {
    if (this.isPolling) this.hasNews = true;
    else if (this.skipped++ >= this.penalty) {
      this.isPolling = true;
      this.end = undefined;
      setImmediate(this.turn);
    }
  }

  private readonly turn = (): void => {
    const now = performance.now();
    if (this.hasNews && this.end !== undefined) this.penalty >>= 1;
    if (this.hasNews || this.end === undefined) this.end = now + POLL_MILLISECONDS;
    this.hasNews = false;
    this.isPolling = now < this.end;
    if (this.isPolling) setImmediate(this.turn);
    else [this.penalty, this.skipped] = [Math.min(2 * this.penalty + 1, MOST_SKIPPED), 0];
  };
}

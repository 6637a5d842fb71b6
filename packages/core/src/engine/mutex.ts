import type { MaybePromise } from '../driver/driver.js';

/** Lets one holder in at a time, in the order asked. It makes no promise while it is free. */
export class Mutex {
  #held = false;
  #waiters: (() => void)[] = [];
  #next = 0;

  /** Takes it if it is free. */
  tryAcquire(): boolean {
    if (this.#held) return false;
    this.#held = true;
    return true;
  }

  /** Takes it, at once or when its turn comes. */
  acquire(): Promise<void> {
    return this.tryAcquire() ? Promise.resolve() : new Promise((resolve) => this.#waiters.push(resolve));
  }

  /** Hands it to the next in line. */
  release(): void {
    const waiter = this.#waiters[this.#next];
    if (!waiter) {
      this.#held = false;
      return;
    }
    // Trimmed in bulk, since shifting a long queue for each waiter takes quadratic time.
    if (++this.#next * 2 >= this.#waiters.length) [this.#waiters, this.#next] = [this.#waiters.slice(this.#next), 0];
    waiter();
  }

  /** Holds it for the length of `work`. */
  run<T>(work: () => MaybePromise<T>): MaybePromise<T> {
    if (this.tryAcquire()) return always(work, this.#release);
    return this.acquire().then(() => always(work, this.#release));
  }

  readonly #release = (): void => this.release();
}

/** A `finally` that stays synchronous when `work` does. */
export function always<T>(work: () => MaybePromise<T>, after: () => void): MaybePromise<T> {
  let result: MaybePromise<T>;
  try {
    result = work();
  } catch (error) {
    after();
    throw error;
  }
  if (result instanceof Promise) {
    return result.then(
      (value) => {
        after();
        return value;
      },
      (error: unknown) => {
        after();
        throw error;
      },
    );
  }
  after();
  return result;
}

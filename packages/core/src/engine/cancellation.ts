import type { CancelOptions } from '../dialect/executor.js';
import { type DatabaseError, StatementCancelledError, StatementTimeoutError } from '../driver/database-errors.js';
import type { Driver, DriverConnection } from '../driver/driver.js';

const RETRY_MS = 250;
const GRACE_MS = 5000;

export function cancelledError(signal: AbortSignal, sql?: string): StatementCancelledError {
  return new StatementCancelledError('The statement was cancelled by its signal.', { sql, cause: signal.reason });
}

/** Whether a statement may have to be stopped, by its own limits or by the driver's. */
export function hasLimit({ signal, timeout }: CancelOptions, driver: Driver): boolean {
  return (signal ?? timeout ?? driver.statementTimeout) !== undefined;
}

export function wasStopped(error: unknown): boolean {
  return error instanceof StatementTimeoutError || error instanceof StatementCancelledError;
}

/** Resolves when `promise` settles, or after `ms`. */
export function settledWithin(promise: Promise<unknown>, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    promise.then(done, done);
  });
}

async function wasHeard(connection: DriverConnection): Promise<boolean> {
  try {
    await connection.cancel?.();
    return true;
  } catch {
    return false;
  }
}

/**
 * Waits for a running statement, and stops it on the server when a limit is reached. It settles only once the
 * statement has, so the connection is never reused while busy, and one that finished anyway reports its result,
 * unless it is `undoable`.
 */
export async function cancellable<T>(
  running: Promise<T>,
  { signal, timeout }: CancelOptions,
  { sql, undoable }: { readonly sql: string; readonly undoable: boolean },
  connection: DriverConnection,
  destroy: () => void,
): Promise<T> {
  let settled = false;
  let reason: DatabaseError | undefined;
  let stopping: Promise<void> | undefined;
  const insist = async (): Promise<void> => {
    // A request that arrives before the statement has started is ignored, so it is repeated.
    for (const deadline = Date.now() + GRACE_MS; !settled && Date.now() < deadline; ) {
      // One that went unanswered may still arrive, and would stop somebody else's statement.
      if (!(await wasHeard(connection))) break;
      await settledWithin(running, RETRY_MS);
      if (settled) return;
    }
    destroy();
  };
  const stop = (why: DatabaseError): void => {
    reason ??= why;
    stopping ??= insist();
  };
  const onAbort = (): void => stop(cancelledError(signal as AbortSignal, sql));
  const onTimeout = (): void =>
    stop(
      new StatementTimeoutError(
        `The statement was stopped after ${timeout} ms. Raise its timeout, or make it faster.`,
        { sql },
      ),
    );
  const timer = timeout === undefined ? undefined : setTimeout(onTimeout, timeout);
  signal?.addEventListener('abort', onAbort);
  if (signal?.aborted) onAbort();
  try {
    const result = await running;
    // On MySQL a function that waits, such as sleep(), answers a cancel by returning another value.
    if (reason && undoable) throw reason;
    return result;
  } catch (error) {
    throw reason ?? error;
  } finally {
    settled = true;
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
    await stopping;
  }
}

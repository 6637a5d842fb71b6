import { checkCount } from '../driver/configuration.js';
import { DeadlockError, SerializationError, TransactionError } from '../driver/database-errors.js';

/** Whether running the whole transaction again is safe and may succeed. */
export function isRetryable(error: unknown): boolean {
  // A callback that swallowed a deadlock fails later, with the deadlock as the cause.
  if (error instanceof TransactionError) return isRetryable(error.cause);
  return error instanceof DeadlockError || error instanceof SerializationError;
}

/** Runs `attempt`, and up to `retries` more times while its error is retryable, after random and growing pauses. */
export async function withRetries<T>(
  retries: number | undefined,
  attempt: (tries: number) => Promise<T>,
  retryable: (error: unknown) => boolean = isRetryable,
): Promise<T> {
  checkCount('retries', retries, 0);
  for (let tries = 0; ; tries++) {
    try {
      return await attempt(tries);
    } catch (error) {
      if (tries >= (retries ?? 0) || !retryable(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(1000, 10 * 2 ** tries)));
  }
}

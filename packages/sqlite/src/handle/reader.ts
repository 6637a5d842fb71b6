import { setTimeout as pause } from 'node:timers/promises';
import type { DriverConnection, DriverQuery, DriverResult, MaybePromise } from '@athanor/core';
import { describeError } from '../errors.js';
import type { SqliteConnection } from './connection.js';

const MAX_PAUSE = 20;

/**
 * Lends the connection that only reads. SQLite's own wait for a lock would block the event loop, and the lock may be
 * this process's, so a query is tried again here instead, for up to `busyTimeout` milliseconds.
 */
export function patientReader(reader: SqliteConnection, busyTimeout: number): DriverConnection {
  const attempt = (query: DriverQuery, deadline: number, delay: number): MaybePromise<DriverResult> => {
    try {
      return reader.query(query);
    } catch (error) {
      if (describeError(error).kind !== 'lockTimeout' || performance.now() >= deadline) throw error;
      return pause(delay).then(() => attempt(query, deadline, Math.min(delay + 1, MAX_PAUSE)));
    }
  };
  return {
    query: (query) => attempt(query, performance.now() + busyTimeout, 1),
    transactionAfter: () => 'ended',
    release(): void {},
  };
}

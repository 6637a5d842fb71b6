import { setTimeout as sleep } from 'node:timers/promises';
import {
  AcquireTimeoutError,
  alterationOf,
  type Engine,
  LockTimeoutError,
  type ReservedConnection,
  sql,
} from '@athanor/core';
import { MigrationError } from '../errors.js';

/** A connection that is prepared for migrations. */
export interface Turns {
  readonly connection: ReservedConnection;
  /** Whether `take` runs its work in a transaction, which is how a database without a lock keeps other runners out. */
  readonly transactional: boolean;
  /** Runs `work` while no other runner can. */
  take<T>(work: () => Promise<T>): Promise<T>;
}

/** Keeps a connection, and the database's migration lock, for the length of `work`. */
export async function exclusively<T>(
  engine: Engine,
  { name, timeout, onWait }: { readonly name: string; readonly timeout: number; onWait(): void },
  work: (turns: Turns) => Promise<T>,
): Promise<T> {
  const { lock, session } = alterationOf(engine.dialect);
  if (engine.currentTransaction)
    throw new MigrationError(
      'MIGRATION_IN_TRANSACTION',
      'Migrations begin their own transactions. Run them outside of yours.',
    );
  const waitFor = async <V>(attempt: () => Promise<readonly [V] | undefined>): Promise<V> => {
    const deadline = Date.now() + timeout;
    for (let first = true; ; first = false) {
      const result = await attempt();
      if (result) return result[0];
      if (Date.now() >= deadline)
        throw new MigrationError(
          'MIGRATION_LOCKED',
          `Another runner has held the lock for over ${timeout} ms. Wait for it, or raise lockTimeout.`,
        );
      if (first) onWait();
      await sleep(100);
    }
  };
  /** Tries again when the wait was for `begin`, and never once the work has started. */
  const onceBegun = <V>(begin: (started: () => void) => Promise<V>): Promise<V> =>
    waitFor(async () => {
      let started = false;
      try {
        return [
          await begin(() => {
            started = true;
          }),
        ] as const;
      } catch (error) {
        if (started || !(error instanceof LockTimeoutError || (!lock && error instanceof AcquireTimeoutError)))
          throw error;
        return undefined;
      }
    });

  const hold = async (connection: ReservedConnection): Promise<T> => {
    const inTransaction = <V>(turn: () => Promise<V>): Promise<V> =>
      onceBegun((started) =>
        connection.transaction(() => {
          started();
          return turn();
        }),
      );
    if (lock) await waitFor(async () => ((await lock.tryAcquire(connection, name)) ? [true] : undefined));
    try {
      for (const statement of session?.before ?? []) await connection.run(sql.raw(statement));
      return await work({ connection, transactional: !lock, take: lock ? (turn) => turn() : inTransaction });
    } finally {
      // These fail only on a connection that is lost, which ends its settings and its lock, and must not hide why.
      for (const statement of session?.after ?? []) await connection.execute(sql.raw(statement)).catch(() => {});
      await lock?.release(connection, name).catch(() => {});
    }
  };
  return onceBegun((started) =>
    engine.withConnection(
      (connection) => {
        started();
        return hold(connection);
      },
      { holder: 'a migration' },
    ),
  );
}

import type { Driver, DriverConnection, MaybePromise } from './driver.js';

/** A driver whose connections pass through `setUp` before their first loan. One that fails it is not lent again. */
export function setUpOnce(driver: Driver, setUp: (connection: DriverConnection) => MaybePromise<void>): Driver {
  const ready = new WeakSet<DriverConnection>();
  const prepare = async (connection: DriverConnection): Promise<DriverConnection> => {
    try {
      await setUp(connection);
    } catch (error) {
      connection.release(true);
      throw error;
    }
    ready.add(connection);
    return connection;
  };
  const lend = (connection: DriverConnection): MaybePromise<DriverConnection> =>
    ready.has(connection) ? connection : prepare(connection);
  return {
    acquireTimeout: driver.acquireTimeout,
    statementTimeout: driver.statementTimeout,
    acquire(request): MaybePromise<DriverConnection> {
      const connection = driver.acquire(request);
      return connection instanceof Promise ? connection.then(lend) : lend(connection);
    },
    holder: () => driver.holder?.(),
    pool: () => driver.pool?.(),
    ...(driver.target && { target: driver.target.bind(driver) }),
    close: () => driver.close(),
  };
}

import { loadDriver } from '@athanor/core';
import type { RawConnection, RawPool } from './handles.js';

/** The part of mysql2 that is used. */
export interface Mysql2 {
  createPool(settings: object): RawPool;
  Connection: new (options: { config: object }) => RawConnection;
}

/** The name is spelt out so that bundlers and file tracers see it, and the `try` tells them that it may be absent. */
export async function importMysql2(): Promise<Mysql2> {
  try {
    return (await import('mysql2')).default as unknown as Mysql2;
  } catch (failure) {
    return loadDriver('mysql2', import.meta.url, failure);
  }
}

import { loadDriver } from '@athanor/core';
import type { PgClientClass } from './channel-binding.js';
import type { PgPool } from './handles.js';
import type { PgQueryClass } from './text-query.js';

/** The part of pg that is used. */
export interface Pg {
  readonly Pool: new (config: object) => PgPool;
  readonly Client: PgClientClass;
  /** With NODE_PG_FORCE_NATIVE it is the native binding's, which is fed no rows. */
  readonly Query?: PgQueryClass;
}

/** The name is spelt out so that bundlers and file tracers see it, and the `try` tells them that it may be absent. */
export async function importPg(): Promise<Pg> {
  try {
    return (await import('pg')).default as unknown as Pg;
  } catch (failure) {
    return loadDriver('pg', import.meta.url, failure);
  }
}

import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, doublePrecision, integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import pg from 'pg';
import type { Open } from '../../contenders/contender.js';
import { type Builders, defineModel } from './model.js';
import { plain } from './plain.js';
import { preparedReads } from './prepared.js';
import { defineQueries } from './queries.js';

export const open: Open = ({ url, variant }) => {
  const builders: Builders = {
    table: pgTable,
    key: serial,
    integer,
    text,
    float: doublePrecision,
    boolean,
    time: (name) => timestamp(name, { withTimezone: true }),
  };
  const model = defineModel(builders);
  const pool = new pg.Pool({ connectionString: url, idleTimeoutMillis: 0 });
  const db = drizzle({ client: pool, relations: model.relations, jit: true });
  const close = (): Promise<void> => pool.end();
  if (variant === 'prepared') return { ...preparedReads(defineQueries(db, model)), close };
  return {
    ...plain(db, model, { batch: 500 }),
    openShop: async () =>
      (await import('./shop.js')).shopOn('postgres', builders, (relations) =>
        drizzle({ client: pool, relations, jit: true }),
      ),
    close,
  };
};

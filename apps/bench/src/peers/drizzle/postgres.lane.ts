import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, doublePrecision, integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import pg from 'pg';
import type { Open } from '../../contenders/contender.js';
import { defineModel } from './model.js';
import { plain } from './plain.js';
import { preparedReads } from './prepared.js';
import { defineQueries } from './queries.js';

export const open: Open = ({ url, variant }) => {
  const model = defineModel({
    table: pgTable,
    key: serial,
    integer,
    text,
    float: doublePrecision,
    boolean,
    time: (name) => timestamp(name, { withTimezone: true }),
  });
  const pool = new pg.Pool({ connectionString: url, idleTimeoutMillis: 0 });
  const db = drizzle(pool, { schema: model });
  const methods = variant === 'prepared' ? preparedReads(defineQueries(db, model)) : plain(db, model, { batch: 500 });
  return { ...methods, close: () => pool.end() };
};

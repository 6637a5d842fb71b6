import { DATABASES, type DatabaseKind } from './contender.js';

export interface Entry {
  name: string;
  /** The lane's file under `src`, without `.lane.ts`. It is named, not imported, since the peers may be absent. */
  file: string;
  db: DatabaseKind;
  variant?: string;
  /** The workloads that it enters, if not all. */
  only?: readonly string[];
}

export const FLOOR = 'raw';
export const ATHANOR_LANES = ['athanor', 'athanor-plain', 'athanor-prototype'];
/** Those that `--quick` runs. */
export const MAIN_LANES = [FLOOR, 'athanor', 'athanor-plain', 'drizzle', 'prisma', 'mikro'];

const READS = ['hydrate', 'get', 'filter', 'graph-load', 'heap'];

export const entries: readonly Entry[] = DATABASES.flatMap((db) => {
  const dialect = db === 'mariadb' ? 'mysql' : db;
  return [
    { db, name: FLOOR, file: `contenders/raw-${dialect}` },
    { db, name: 'athanor', file: 'contenders/athanor' },
    { db, name: 'athanor-plain', file: 'contenders/athanor', variant: 'plain', only: READS },
    { db, name: 'athanor-prototype', file: 'contenders/athanor', variant: 'prototype' },
    { db, name: 'drizzle', file: `peers/drizzle/${dialect}` },
    { db, name: 'drizzle-prepared', file: `peers/drizzle/${dialect}`, variant: 'prepared' },
    { db, name: 'prisma', file: 'peers/prisma' },
    { db, name: 'mikro', file: 'peers/mikro' },
    { db, name: 'typeorm', file: 'peers/typeorm' },
    { db, name: 'typeorm-bulk', file: 'peers/typeorm', variant: 'bulk', only: ['graph-insert', 'update', 'delete'] },
  ];
});

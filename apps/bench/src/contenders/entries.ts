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
export const ATHANOR_LANES = ['athanor', 'athanor-prototype'];

export const entries: readonly Entry[] = DATABASES.flatMap((db) => [
  { db, name: FLOOR, file: `contenders/raw-${db}` },
  { db, name: 'athanor', file: 'contenders/athanor' },
  { db, name: 'athanor-prototype', file: 'contenders/athanor', variant: 'prototype' },
  { db, name: 'drizzle', file: `peers/drizzle/${db}` },
  { db, name: 'drizzle-prepared', file: `peers/drizzle/${db}`, variant: 'prepared' },
  { db, name: 'mikro6', file: 'peers/mikro' },
  { db, name: 'typeorm', file: 'peers/typeorm' },
  { db, name: 'typeorm-bulk', file: 'peers/typeorm', variant: 'bulk', only: ['graph-insert', 'update', 'delete'] },
]);

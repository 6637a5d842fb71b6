import type { Capabilities } from '@athanor/core';
import { withLearnt } from '@athanor/core/internal';

/** The two servers that this dialect speaks to. */
export type ServerKind = 'mysql' | 'mariadb';

/** What is known of the server. Each new connection fills it in. */
export interface Server {
  kind: ServerKind;
  /** Its `max_allowed_packet`. */
  maxPacket?: number;
  /** Whether it has given a UUID in capitals for a column that does not say so. */
  hasCapitalUuids?: boolean;
  /** Whether `sql_safe_updates` is on, under which MariaDB refuses an update that joins a list. */
  hasSafeUpdates?: boolean | undefined;
}

const shared = {
  updateReturning: false,
  fullJoin: false,
  defaultInValues: true,
  onConflict: false,
  upsertOnAnyKey: true,
  simultaneousAssignment: false,
  updateFromValues: false,
  rowLocks: true,
  schemas: true,
  arrays: false,
  nativeEnums: false,
  unsignedIntegers: true,
  inlineEnums: true,
  partialIndexes: false,
  alterForeignKeys: true,
  transactionalDdl: false,
} satisfies Partial<Capabilities>;

export function capabilitiesOf(server: Server, returning: boolean, cancellation: boolean): Capabilities {
  const returns = (): boolean => returning && server.kind === 'mariadb';
  const isMysql = (): boolean => server.kind === 'mysql';
  return withLearnt(
    { ...shared, cancellation },
    { insertReturning: returns, deleteReturning: returns, expressionIndexes: isMysql, lateralJoins: isMysql },
  );
}

/** The collation that compares text as it is: by case, accents and trailing spaces too. */
export function exactCollation({ kind }: Server): string {
  return kind === 'mysql' ? 'utf8mb4_0900_bin' : 'utf8mb4_nopad_bin';
}

import type { Capabilities } from '@athanor/core';

/** The two servers that this dialect speaks to. */
export type ServerKind = 'mysql' | 'mariadb';

/** Which server it is. The driver fills it in from its first connection, unless an option has. */
export interface Server {
  kind: ServerKind;
}

const mysql: Capabilities = {
  insertReturning: false,
  updateReturning: false,
  deleteReturning: false,
  fullJoin: false,
  defaultInValues: true,
  onConflict: false,
  upsertOnAnyKey: true,
  simultaneousAssignment: false,
  updateFromValues: false,
  rowLocks: true,
  cancellation: true,
  schemas: true,
  arrays: false,
  nativeEnums: false,
  partialIndexes: false,
  expressionIndexes: true,
  alterForeignKeys: true,
  transactionalDdl: false,
};

const mariadb: Capabilities = { ...mysql, expressionIndexes: false };
const mariadbReturning: Capabilities = { ...mariadb, insertReturning: true, deleteReturning: true };

export function capabilitiesOf({ kind }: Server, returning: boolean): Capabilities {
  return kind === 'mysql' ? mysql : returning ? mariadbReturning : mariadb;
}

/** The collation that compares text as it is: by case, accents and trailing spaces too. */
export function exactCollation({ kind }: Server): string {
  return kind === 'mysql' ? 'utf8mb4_0900_bin' : 'utf8mb4_nopad_bin';
}

/** The server's sql_mode, without the modes that change what a string or an operator means. */
const KEPT_MODES = [
  'NO_BACKSLASH_ESCAPES',
  'EMPTY_STRING_IS_NULL',
  'HIGH_NOT_PRECEDENCE',
  'PAD_CHAR_TO_FULL_LENGTH',
].reduce((modes, mode) => `replace(${modes}, '${mode}', 'STRICT_ALL_TABLES')`, '@@sql_mode');

/** What a new connection must run, so that nothing is shifted, cut or replaced in silence. */
export function sessionSetup(server: Server): string {
  const settings = [
    `names utf8mb4 collate ${exactCollation(server)}`,
    "time_zone = '+00:00'",
    'autocommit = 1',
    `sql_mode = concat_ws(',', nullif(${KEPT_MODES}, ''), 'STRICT_ALL_TABLES', 'NO_AUTO_VALUE_ON_ZERO')`,
    'group_concat_max_len = 1073741824',
    // MariaDB would end a recursive query after 1,000 steps with only a warning.
    `${server.kind === 'mysql' ? 'cte_max_recursion_depth' : 'max_recursive_iterations'} = 4294967295`,
  ];
  return `set ${settings.join(', ')}`;
}

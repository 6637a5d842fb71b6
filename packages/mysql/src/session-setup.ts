import type { DriverConnection, DriverResult, MaybePromise } from '@athanor/core';
import { exactCollation, type Server, type ServerKind } from './server.js';

/** The modes that change what a string, an operator or a type means, or that refuse a row for a value it has already. */
const DROPPED_MODES: ReadonlySet<string> = new Set([
  ...[
    'NO_BACKSLASH_ESCAPES',
    'EMPTY_STRING_IS_NULL',
    'HIGH_NOT_PRECEDENCE',
    'PAD_CHAR_TO_FULL_LENGTH',
    'REAL_AS_FLOAT',
  ],
  ...['NO_ZERO_DATE', 'NO_ZERO_IN_DATE', 'NO_KEY_OPTIONS', 'NO_TABLE_OPTIONS', 'NO_FIELD_OPTIONS'],
  // Each of these would bring some of the others back.
  ...['ANSI', 'TRADITIONAL', 'ORACLE', 'MSSQL', 'DB2', 'MAXDB', 'POSTGRESQL', 'MYSQL323', 'MYSQL40'],
]);

const ADDED_MODES = ['STRICT_ALL_TABLES', 'NO_AUTO_VALUE_ON_ZERO'];

function settingsFor(kind: ServerKind, sqlMode: string): string[] {
  const kept = sqlMode.split(',').filter((mode) => /^\w+$/.test(mode) && !DROPPED_MODES.has(mode));
  return [
    `names utf8mb4 collate ${exactCollation({ kind })}`,
    "time_zone = '+00:00'",
    'autocommit = 1',
    "completion_type = 'NO_CHAIN'",
    `sql_mode = '${[...kept, ...ADDED_MODES].join(',')}'`,
    'sql_select_limit = 18446744073709551615',
    'sql_auto_is_null = 0',
    'sql_quote_show_create = 1',
    'group_concat_max_len = 1073741824',
    // Values that begin alike would tie in a sort. This length covers any varchar, and the buffer must hold 15 such keys.
    'max_sort_length = cast(greatest(@@max_sort_length, 65536) as unsigned)',
    'sort_buffer_size = cast(greatest(@@sort_buffer_size, 16777216) as unsigned)',
    // MariaDB would end a recursive query after 1,000 steps with only a warning.
    `${kind === 'mysql' ? 'cte_max_recursion_depth' : 'max_recursive_iterations'} = 4294967295`,
  ];
}

/** Sets a new connection so that nothing is shifted, cut or replaced in silence, and says what it learnt of the server. */
export async function setUpSession(connection: DriverConnection): Promise<Server> {
  const send = (sql: string): MaybePromise<DriverResult> =>
    connection.query({ sql, params: [], describe: false, bigIntegers: false, reusable: false });
  const { rows } = await send('select version(), @@sql_mode, @@max_allowed_packet, @@sql_safe_updates limit 1');
  const [version, sqlMode, maxPacket, safeUpdates] = rows[0] as unknown[];
  const kind = /mariadb/i.test(String(version)) ? 'mariadb' : 'mysql';
  await send(`set ${settingsFor(kind, String(sqlMode)).join(', ')}`);
  return { kind, maxPacket: Number(maxPacket), hasSafeUpdates: Number(safeUpdates) === 1 };
}
